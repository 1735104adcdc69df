// The selection that actions and Properties are about: that of the list which had the focus last.

import { useMemo } from 'react';
import { create } from 'zustand';
import type { TreeNode } from '../../app/tree/nodes';
import { childrenWithIds } from '../listings/children';
import { selectedShortcuts, useScratchpad } from '../scratchpad/store';
import { activeTable, TABLES, useActiveTable } from '../table/tables';
import { useTree } from '../tree/store';

type List = 'tree' | 'table' | 'scratchpad';

const useActiveList = create<{ list: List }>(() => ({ list: 'tree' }));

export function setActiveList(list: List): void {
  useActiveList.setState({ list });
}

export function activeList(): List {
  return useActiveList.getState().list;
}

export function activeListId(): string {
  return activeList() === 'table' ? activeTable().id : activeList();
}

export function selectedNodes(): TreeNode[] {
  if (activeList() === 'tree') {
    const { rows, selection } = useTree.getState();
    return rows?.nodesWithKeys(selection.keys) ?? [];
  }
  if (activeList() === 'scratchpad') return selectedShortcuts();
  const { view, selection } = activeTable().state;
  return view ? childrenWithIds(view.children, selection.keys) : [];
}

/** The selection, or if there is none, the node that the table is at. */
export function subjectNodes(): TreeNode[] {
  const nodes = selectedNodes();
  const place = activeTable().state.view?.node;
  return nodes.length === 0 && place && activeList() !== 'scratchpad' ? [place] : nodes;
}

export function onSubjectChange(listener: () => void): void {
  for (const store of [useActiveList, useTree, useScratchpad, ...TABLES.map(({ use }) => use)])
    store.subscribe(listener);
}

export function useSubject(): TreeNode[] {
  const table = useActiveTable();
  // All that subjectNodes reads from the stores.
  const inputs = [
    useActiveList((state) => state.list),
    useTree((state) => state.rows),
    useTree((state) => state.selection.keys),
    useScratchpad(),
    table.use((state) => state.view),
    table.use((state) => state.selection.keys),
  ];
  return useMemo(subjectNodes, inputs);
}
