// What clicks, keys and drops do in the Scratchpad.
import type { KeyboardEvent } from 'react';
import { shortcutKey } from '../../app/desktop/shortcuts';
import { isFileNode } from '../../app/tree/files';
import { addressOf, nodeId, resourceNode, type TreeNode } from '../../app/tree/nodes';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { focusIndex, only, selectByKey } from '../list/selection';
import { pressedIn } from '../menu/bindings';
import { isMenuKey, openMenuAtRow } from '../menu/store';
import { attempt, showMessage } from '../status/store';
import { open as openInTable } from '../table/gestures';
import { activeTable } from '../table/tables';
import { activateTab, FOLDER_TAB_ID } from '../tabs/store';
import { reveal } from '../tree/store';
import { request } from '../views/Page';
import { focusById } from '../widgets/focus';
import { SCRATCHPAD_KEYS } from './keys';
import { listViewOf, SCRATCHPAD_ID, selectedShortcuts, useScratchpad } from './store';

const PAGE = 8;

export const rowId = (index: number): string => `${SCRATCHPAD_ID}-row-${index}`;

export function add(nodes: TreeNode[]): void {
  const last = nodes.at(-1);
  if (!last) return;
  attempt('Add to Scratchpad', async () => {
    await call('addShortcuts', { nodes });
    useScratchpad.setState({ isOpen: true, selection: only(shortcutKey(last)) });
  });
}

export function remove(keys: Iterable<string>): void {
  request('Remove', 'removeShortcuts', { keys: [...keys] });
}

export function goToScratchpad(): void {
  useScratchpad.setState({ isOpen: true });
  focusById(SCRATCHPAD_ID);
}

/** A file is looked up first, as it may have gone or become something else since it was added. */
export function open(saved: TreeNode | undefined): void {
  const explorer = currentExplorer();
  if (!saved) return;
  if (!explorer.exists(saved)) {
    showMessage({
      text: 'What this shortcut leads to is gone, or its profile or plug-in is off.',
      severity: 'warning',
    });
    return;
  }
  attempt('Open', async (signal) => {
    const node = isFileNode(explorer, saved)
      ? resourceNode(saved, await call('locate', { ...addressOf(saved), path: nodeId(saved) }, { signal }))
      : saved;
    if (node.kind !== 'resource') reveal(node, false);
    if (node.kind !== 'resource' || node.resource.hasChildren) activateTab(FOLDER_TAB_ID);
    openInTable(activeTable(), node);
  });
}

export function onScratchpadKey(event: KeyboardEvent): void {
  const { nodes, selection } = useScratchpad.getState();
  const view = listViewOf(nodes);
  const focus = focusIndex(view, selection);
  const pressed = pressedIn(SCRATCHPAD_KEYS, event.nativeEvent);
  const next = pressed ? undefined : selectByKey(view, selection, event, PAGE);
  if (next) useScratchpad.setState({ selection: next });
  else if (pressed === 'open') open(nodes[focus]);
  else if (pressed === 'remove') remove(selection.keys.size > 0 ? selection.keys : [view.keyAt(focus)].filter(Boolean));
  else if (pressed)
    request('Move', 'moveShortcut', { key: selection.focus ?? '', step: pressed === 'moveUp' ? -1 : 1 });
  else if (isMenuKey(event))
    openMenuAtRow(document.getElementById(rowId(focus)) ?? event.currentTarget, selectedShortcuts());
  else return;
  event.preventDefault();
}
