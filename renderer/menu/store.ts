import type { CSSProperties, KeyboardEvent, MouseEvent } from 'react';
import { create } from 'zustand';
import { delay } from '../../app/abort';
import { addressOf, type TreeNode } from '../../app/tree/nodes';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { attempt } from '../status/store';
import { lookInside, withKnown } from './contained';

const LONGEST_SETTLING_MS = 150;
const SETTLING: CSSProperties = { opacity: 0, pointerEvents: 'none' };

export interface Popup {
  x: number;
  y: number;
  nodes: TreeNode[];
  byKeyboard: boolean;
}

export const useMenu = create<{ popup?: Popup; palette?: TreeNode[]; isSettling?: boolean }>(() => ({}));

/** For the items of a menu that may still change. It takes keys already, but can't be seen or clicked. */
export function useSettlingStyle(): CSSProperties | undefined {
  return useMenu((state) => state.isSettling) ? SETTLING : undefined;
}

/** The actions of a subsystem's own code are known once that is loaded, and then join the open menu. */
function describe([node]: readonly TreeNode[]): void {
  if (!node || node.kind === 'connection' || currentExplorer().state.descriptions[node.subsystem]) return;
  attempt('Loading the subsystem', () => call('describe', addressOf(node)));
}

/** Waits a moment for what the folders contain. A later answer is kept for the next menu, so that no item moves. */
function open(
  selection: TreeNode[],
  stateFor: (nodes: TreeNode[]) => { popup: Popup } | { palette: TreeNode[] },
): void {
  describe(selection);
  const looking = lookInside(selection);
  const nodes = withKnown(selection);
  useMenu.setState({ ...stateFor(nodes), isSettling: looking !== undefined });
  if (!looking) return;
  void Promise.race([looking, delay(LONGEST_SETTLING_MS)]).then(() => {
    const { popup, palette } = useMenu.getState();
    if (popup?.nodes === nodes || palette === nodes)
      useMenu.setState({ ...stateFor(withKnown(selection)), isSettling: false });
  });
}

export function isMenuKey({ key, shiftKey }: KeyboardEvent): boolean {
  return key === 'ContextMenu' || (key === 'F10' && shiftKey);
}

export function openMenu(event: MouseEvent, nodes: TreeNode[]): void {
  event.preventDefault();
  const { clientX: x, clientY: y } = event;
  open(nodes, (known) => ({ popup: { x, y, nodes: known, byKeyboard: false } }));
}

export function openMenuAtRow(row: Element | null, nodes: TreeNode[], indent = 48): void {
  const { left = 0, top = 0, height = 0 } = row?.getBoundingClientRect() ?? {};
  open(nodes, (known) => ({
    popup: { x: left + indent, y: top + Math.min(height, 28), nodes: known, byKeyboard: true },
  }));
}

export function openPalette(nodes: TreeNode[]): void {
  open(nodes, (known) => ({ palette: known }));
}

export function closeMenus(): void {
  useMenu.setState({ popup: undefined, palette: undefined });
}
