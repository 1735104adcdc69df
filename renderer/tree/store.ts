import { create } from 'zustand';
import type { Events } from '../../app/contract/messages';
import { isListed, nodeId, type TreeNode } from '../../app/tree/nodes';
import { currentExplorer } from '../host/store';
import { keepPlace, mapKeys, NO_SELECTION, only, renamedId, type Selection } from '../list/selection';
import { load, openListing, showListings, useListings } from '../listings/store';
import { type Expansion, fromPaths, NOTHING_OPEN, openPaths, withOpen } from './expansion';
import { keyOf, pathOf, type Root, type Row, Rows } from './rows';

interface TreeState {
  expansion: Expansion;
  /** Each Go Into adds one. */
  roots: Root[];
  selection: Selection;
  width: number;
  rows?: Rows;
}

export const useTree = create<TreeState>(() => ({
  expansion: NOTHING_OPEN,
  roots: [],
  selection: NO_SELECTION,
  width: 280,
}));

/** Applies a change, if there is one, and computes the rows from all that they depend on. */
export function updateTree(change: Partial<TreeState> = {}): void {
  const explorer = currentExplorer();
  const { expansion, roots: wanted, width, selection, rows: before } = { ...useTree.getState(), ...change };
  const roots = wanted.every(({ node }) => explorer.exists(node)) ? wanted : [];
  const rows = new Rows(explorer, useListings.getState().listings, expansion, roots.at(-1), width);
  useTree.setState({ ...change, roots, rows, selection: keepPlace(before, rows, selection) });
  showListings('tree', rows.listed);
}

export function selectedRows(): Row[] {
  const { rows, selection } = useTree.getState();
  return [...selection.keys].flatMap((key) => rows?.at(rows.indexOf(key)) ?? []);
}

export function setOpen({ path, node, key }: Pick<Row, 'path' | 'node' | 'key'>, open: boolean): void {
  const { expansion, selection } = useTree.getState();
  if (open && node && isListed(node)) openListing(node);
  const hidesFocus = !open && selection.focus?.startsWith(`${key}\0`);
  updateTree({ expansion: withOpen(expansion, path, open), selection: hidesFocus ? only(key) : selection });
}

export function collapseAll(): void {
  const { selection } = useTree.getState();
  updateTree({
    expansion: NOTHING_OPEN,
    roots: [],
    selection: selection.focus ? only(pathOf(selection.focus)[0] ?? '') : selection,
  });
}

export function goInto(root: Root): void {
  if (isListed(root.node)) openListing(root.node);
  const { roots, expansion } = useTree.getState();
  updateTree({ roots: [...roots, root], expansion: withOpen(expansion, root.path, true), selection: NO_SELECTION });
}

export function goBack(): void {
  const { roots } = useTree.getState();
  const left = roots.at(-1);
  if (left) updateTree({ roots: roots.slice(0, -1), selection: only(keyOf(left.path)) });
}

/** Lists again what is open at and under each selected row, or else what the row is in. */
export function refreshSelectedRows(): void {
  const { rows, selection } = useTree.getState();
  const keys = [...selection.keys];
  const nodes = new Set(
    keys.flatMap((key) => {
      const own = rows?.listedUnder(key) ?? [];
      return own.length > 0 ? own : (rows?.listedIn(keyOf(pathOf(key).slice(0, -1))) ?? []);
    }),
  );
  for (const node of nodes) void load(node);
}

export function reveal(node: TreeNode, expand: boolean): void {
  const path = currentExplorer().trailOf(node).map(nodeId);
  const { expansion, roots } = useTree.getState();
  const key = keyOf(path);
  if (expand && isListed(node)) openListing(node);
  updateTree({
    expansion: withOpen(expansion, expand ? path : path.slice(0, -1), true),
    roots: roots.filter((root) => key.startsWith(`${keyOf(root.path)}\0`)),
    selection: only(key),
  });
}

/** A renamed resource stays open and selected. */
export function followRenameInTree({ connection, subsystem, change }: Events['changed']): void {
  if (change?.kind !== 'renamed') return;
  const renamed = (path: string[]): string[] =>
    path[0] === connection && path[1] === subsystem
      ? path.map((id, depth) => (depth < 2 ? id : renamedId(id, change.absoluteName, change.resource.absoluteName)))
      : path;
  const { expansion, selection, roots } = useTree.getState();
  updateTree({
    expansion: fromPaths(openPaths(expansion).map(renamed)),
    selection: mapKeys(selection, (key) => keyOf(renamed(pathOf(key)))),
    roots: roots.filter(({ path }) => keyOf(renamed(path)) === keyOf(path)),
  });
}
