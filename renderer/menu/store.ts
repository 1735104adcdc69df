import type { KeyboardEvent, MouseEvent } from 'react';
import { create } from 'zustand';
import { addressOf, type TreeNode } from '../../app/tree/nodes';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { attempt } from '../status/store';

export interface Popup {
  x: number;
  y: number;
  nodes: TreeNode[];
  byKeyboard: boolean;
}

export const useMenu = create<{ popup?: Popup; palette?: TreeNode[] }>(() => ({}));

/** The actions of a subsystem's own code are known once that is loaded, and then join the open menu. */
function describe([node]: readonly TreeNode[]): void {
  if (!node || node.kind === 'connection' || currentExplorer().state.descriptions[node.subsystem]) return;
  attempt('Loading the subsystem', () => call('describe', addressOf(node)));
}

export function isMenuKey({ key, shiftKey }: KeyboardEvent): boolean {
  return key === 'ContextMenu' || (key === 'F10' && shiftKey);
}

export function openMenu(event: MouseEvent, nodes: TreeNode[]): void {
  event.preventDefault();
  describe(nodes);
  useMenu.setState({ popup: { x: event.clientX, y: event.clientY, nodes, byKeyboard: false } });
}

export function openMenuAtRow(row: Element | null, nodes: TreeNode[], indent = 48): void {
  const { left = 0, top = 0, height = 0 } = row?.getBoundingClientRect() ?? {};
  describe(nodes);
  useMenu.setState({ popup: { x: left + indent, y: top + Math.min(height, 28), nodes, byKeyboard: true } });
}

export function openPalette(nodes: TreeNode[]): void {
  describe(nodes);
  useMenu.setState({ palette: nodes });
}

export function closeMenus(): void {
  useMenu.setState({ popup: undefined, palette: undefined });
}
