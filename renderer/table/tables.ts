import { create } from 'zustand';
import { SPLIT_TABLE } from '../../app/tree/explorer';
import type { TreeNode } from '../../app/tree/nodes';
import { currentExplorer, useHost } from '../host/store';
import { activateTab, FOLDER_TAB_ID } from '../tabs/store';
import { type ShowOptions, TableStore } from './store';

const isSplit = (): boolean => currentExplorer().isOn(SPLIT_TABLE);

export const TABLES = [new TableStore('table', () => true), new TableStore('second-table', isSplit)] as const;

const useLastUsed = create<{ table: TableStore }>(() => ({ table: TABLES[0] }));

export function setActiveTable(table: TableStore): void {
  useLastUsed.setState({ table });
}

/** The one that was used last, and that follows the tree. */
export function activeTable(): TableStore {
  return isSplit() ? useLastUsed.getState().table : TABLES[0];
}

export function useActiveTable(): TableStore {
  const table = useLastUsed((state) => state.table);
  return useHost((state) => state.explorer?.isOn(SPLIT_TABLE)) ? table : TABLES[0];
}

export function showInTable(node: TreeNode, options: ShowOptions = {}): void {
  activateTab(FOLDER_TAB_ID);
  activeTable().show(node, options);
}

/** A second table starts where the first is. */
export function updateTables(): void {
  const [first, second] = TABLES;
  first.update();
  const start = isSplit() && second.state.position < 0 && first.state.view?.node;
  if (start) second.show(start, { connect: false });
  else second.update();
}
