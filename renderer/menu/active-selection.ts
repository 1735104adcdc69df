// The selection that actions and Properties are about: that of the list which had the focus last.
import { useMemo } from 'react';
import { create } from 'zustand';
import type { TreeNode } from '../../app/tree/nodes';
import { childrenWithIds } from '../listings/children';
import { useTable } from '../table/store';
import { useTree } from '../tree/store';

type List = 'tree' | 'table';

const useActiveList = create<{ list: List }>(() => ({ list: 'tree' }));

export function setActiveList(list: List): void {
  useActiveList.setState({ list });
}

export function activeList(): List {
  return useActiveList.getState().list;
}

export function selectedNodes(): TreeNode[] {
  if (activeList() === 'tree') {
    const { rows, selection } = useTree.getState();
    return rows?.nodesWithKeys(selection.keys) ?? [];
  }
  const { view, selection } = useTable.getState();
  return view ? childrenWithIds(view.children, selection.keys) : [];
}

/** The selection, or if there is none, the node that the table is at. */
export function useSubject(): TreeNode[] {
  const list = useActiveList((state) => state.list);
  const rows = useTree((state) => state.rows);
  const inTree = useTree((state) => state.selection.keys);
  const view = useTable((state) => state.view);
  const inTable = useTable((state) => state.selection.keys);
  return useMemo(() => {
    const nodes = list === 'tree' ? rows?.nodesWithKeys(inTree) : view && childrenWithIds(view.children, inTable);
    return nodes?.length ? nodes : view ? [view.node] : [];
  }, [list, rows, inTree, view, inTable]);
}
