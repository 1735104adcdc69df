import { matchesAccelerator } from '../../app/menus/accelerators';
import type { ActionItem } from '../../app/menus/model';
import { isMac } from '../host/store';
import { focusNextPane } from '../panes';
import { activeTable } from '../table/tables';
import { activateTab, closeTab, FOLDER_TAB_ID, stepTab, useTabs } from '../tabs/store';
import { focusById } from '../widgets/focus';
import { activeList, selectedNodes } from './active-selection';
import { runFirst } from './run';
import { useMenu } from './store';

/** In a table these are about the folder that it shows, whatever is selected there. */
const ABOUT_THE_FOLDER = ['yonder.paste', 'yonder.newFile', 'yonder.newFolder'];

function focusInTable(part: string): void {
  activateTab(FOLDER_TAB_ID);
  focusById(`${activeTable().id}-${part}`);
}

/** Keys that move about the window. All others are the accelerators of actions. */
const MOVES: [accelerator: string, move: () => void][] = [
  ['Mod+L', () => focusInTable('path')],
  ['Mod+F', () => focusInTable('filter')],
  ['Mod+W', () => closeTab(useTabs.getState().active)],
  ['Ctrl+Tab', () => stepTab(1)],
  ['Ctrl+Shift+Tab', () => stepTab(-1)],
  ['F6', () => focusNextPane(1)],
  ['Shift+F6', () => focusNextPane(-1)],
];

function isTextEditing({ target, key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): boolean {
  const inField =
    target instanceof Element && target.matches('input:not([type=checkbox]), textarea, select, .cm-content');
  const isCommand =
    /^F\d+$/.test(key) || ((ctrlKey || metaKey) && (shiftKey ? /^[a-y]$/i : /^[b-uw]$/i).test(key) && key !== 'c');
  return inField && !isCommand;
}

function runInList(isMeant: (item: ActionItem) => boolean): boolean {
  const folder = activeList() === 'table' && activeTable().state.view?.node;
  return (
    (folder && runFirst([folder], (item) => ABOUT_THE_FOLDER.includes(item.id) && isMeant(item))) ||
    runFirst(selectedNodes(), isMeant)
  );
}

export function onWindowKey(event: KeyboardEvent): void {
  const isModal = useMenu.getState().popup !== undefined || document.querySelector('dialog[open]') !== null;
  if (event.defaultPrevented || isModal || (/^(Control|Shift|Alt|Meta|Tab)$/.test(event.key) && !event.ctrlKey)) return;
  const isPressed = (accelerator: string | undefined): boolean =>
    !!accelerator && matchesAccelerator(accelerator, event, isMac);
  const isMeant = (item: ActionItem): boolean => isPressed(item.accelerator);
  // Keys act on the selection only from a list, where it can be seen what they will hit.
  const inList = event.target instanceof Element && event.target.closest('.list') !== null;
  const [, move] = MOVES.find(([accelerator]) => isPressed(accelerator)) ?? [];
  move?.();
  if (move || (!isTextEditing(event) && ((inList && runInList(isMeant)) || runFirst([], isMeant)))) {
    event.preventDefault();
  }
}
