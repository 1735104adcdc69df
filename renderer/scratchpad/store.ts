import { create } from 'zustand';
import { shortcutKey } from '../../app/desktop/shortcuts';
import { labelOf } from '../../app/tree/appearance';
import type { TreeNode } from '../../app/tree/nodes';
import { currentExplorer } from '../host/store';
import { keepPlace, type ListView, NO_SELECTION, type Selection } from '../list/selection';

export const SCRATCHPAD_ID = 'scratchpad';

interface ScratchpadState {
  nodes: TreeNode[];
  selection: Selection;
  /** Unless the user has chosen, it is open when it holds something. */
  isOpen?: boolean;
}

export const useScratchpad = create<ScratchpadState>(() => ({ nodes: [], selection: NO_SELECTION }));

export function listViewOf(nodes: TreeNode[]): ListView {
  const keys = nodes.map(shortcutKey);
  return {
    count: nodes.length,
    keyAt: (index) => keys[index] ?? '',
    labelAt: (index) => (nodes[index] ? labelOf(currentExplorer(), nodes[index]) : ''),
    indexOf: (key) => keys.indexOf(key),
  };
}

export function followScratchpad(nodes: TreeNode[]): void {
  useScratchpad.setState((before) => ({
    nodes,
    selection: keepPlace(listViewOf(before.nodes), listViewOf(nodes), before.selection),
  }));
}

/** Without those whose connection or filter is gone. */
export function selectedShortcuts(): TreeNode[] {
  const { nodes, selection } = useScratchpad.getState();
  return nodes.filter((node) => selection.keys.has(shortcutKey(node)) && currentExplorer().exists(node));
}
