import type { ActionItem } from '../../app/menus/model';
import { activeTable } from '../table/tables';
import { activeList, selectedNodes } from './active-selection';
import { isPressed, keysFor } from './bindings';
import { runFirst, windowCommands } from './run';
import { useMenu } from './store';

/** In a table these are about the folder that it shows, whatever is selected there. */
const ABOUT_THE_FOLDER = ['yonder.paste', 'yonder.newFile', 'yonder.newFolder'];

function isTextEditing({ target, key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): boolean {
  const inField =
    target instanceof Element && target.matches('input:not([type=checkbox]), textarea, select, .cm-content');
  const isCommand =
    /^F\d+$/.test(key) || ((ctrlKey || metaKey) && (shiftKey ? /^[a-y]$/i : /^[b-uw,]$/i).test(key) && key !== 'c');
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
  const isMeant = ({ accelerator }: ActionItem): boolean => isPressed({ keys: keysFor(accelerator) }, event);
  // Keys act on the selection only from a list, where it can be seen what they will hit.
  const inList = event.target instanceof Element && event.target.closest('.list') !== null;
  const command = windowCommands().find((binding) => isPressed(binding, event));
  command?.run();
  if (command || (!isTextEditing(event) && ((inList && runInList(isMeant)) || runFirst([], isMeant)))) {
    event.preventDefault();
  }
}
