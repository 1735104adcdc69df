import { matchesAccelerator } from '../../app/menus/accelerators';
import type { ActionItem } from '../../app/menus/model';
import { isMac } from '../host/store';
import { closeTab, FOLDER_TAB, openTab, stepTab, useTabs } from '../tabs/store';
import { focusById } from '../widgets/focus';
import { selectedNodes } from './active-selection';
import { runFirst } from './run';
import { useMenu } from './store';

const PANES = ['tree', 'table', 'properties'];

function focusInTable(id: string): void {
  openTab(FOLDER_TAB);
  focusById(id);
}

function focusNextPane(step: -1 | 1): void {
  const shown = PANES.filter((id) => document.getElementById(id)?.checkVisibility());
  const current = shown.findIndex((id) => document.getElementById(id)?.contains(document.activeElement));
  focusById(shown.at((current + step) % shown.length) ?? 'tree');
}

/** Keys that move about the window. All others are the accelerators of actions. */
const MOVES: [accelerator: string, move: () => void][] = [
  ['Mod+L', () => focusInTable('path')],
  ['Mod+F', () => focusInTable('table-filter')],
  ['Mod+W', () => closeTab(useTabs.getState().active)],
  ['Ctrl+Tab', () => stepTab(1)],
  ['Ctrl+Shift+Tab', () => stepTab(-1)],
  ['F6', () => focusNextPane(1)],
  ['Shift+F6', () => focusNextPane(-1)],
];

function isTextEditing({ target, key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): boolean {
  const inField = target instanceof Element && target.matches('input:not([type=checkbox]), textarea, select');
  const isCommand =
    /^F\d+$/.test(key) || ((ctrlKey || metaKey) && (shiftKey ? /^[a-y]$/i : /^[b-uw]$/i).test(key) && key !== 'c');
  return inField && !isCommand;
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
  if (move || (!isTextEditing(event) && ((inList && runFirst(selectedNodes(), isMeant)) || runFirst([], isMeant)))) {
    event.preventDefault();
  }
}
