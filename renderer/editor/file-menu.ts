import { resourceNode } from '../../app/tree/nodes';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { openMenuAtRow } from '../menu/store';
import { attempt } from '../status/store';
import type { Editing } from './editing';

/** The menu that the open file has in the tree, with what plug-ins add. */
export function showFileMenu(editing: Editing, anchor: Element = editing.view.dom): void {
  const { connection, path } = editing.file.getState().place;
  const address = currentExplorer().filesOf(connection);
  if (!address) return;
  attempt('File Actions', async (signal) => {
    const file = await call('locate', { ...address, path }, { signal });
    openMenuAtRow(anchor, [resourceNode(address, file)], 0);
  });
}
