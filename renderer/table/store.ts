import { create } from 'zustand';
import type { Layout } from '../../app/contract/layout';
import type { Events } from '../../app/contract/messages';
import { messageOf } from '../../app/errors';
import { isRootPath, parentPath } from '../../app/files/paths';
import { isListed, nodeId, resourceNode, type SubsystemAddress, type TreeNode } from '../../app/tree/nodes';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { mapKeys, NO_SELECTION, only, renamedId, type Selection } from '../list/selection';
import { type Children, childrenOf, countOf } from '../listings/children';
import { openListing, showListings, useListings } from '../listings/store';
import { FOLDER_TAB, openTab } from '../tabs/store';
import { arrange, NAME_COLUMN } from './columns';

const LONGEST_HISTORY = 100;

interface TableState {
  history: TreeNode[];
  position: number;
  sort: Layout['sort'];
  filterText: string;
  selection: Selection;
  pathError?: string;
  /** The node that it is at, with its children sorted and filtered. `total` counts them before filtering. */
  view?: { node: TreeNode; children: Children; total: number };
}

export const useTable = create<TableState>(() => ({
  history: [],
  position: -1,
  sort: { column: NAME_COLUMN, descending: false },
  filterText: '',
  selection: NO_SELECTION,
}));

let arranged: { inputs: unknown[]; entries: Children['entries'] } | undefined;
let locating: AbortController | undefined;

/** Applies a change, if there is one, and computes the view from all that it depends on. */
export function updateTable(change: Partial<TableState> = {}): void {
  const explorer = currentExplorer();
  const { history, position, filterText, sort } = { ...useTable.getState(), ...change };
  const node = history[position];
  let view: TableState['view'];
  if (node && explorer.exists(node)) {
    const all = childrenOf(explorer, useListings.getState().listings, node);
    const inputs = [all.entries, filterText, sort];
    // Sorting a large folder is the one costly step, and most updates leave its inputs alone.
    const known = arranged?.inputs.every((input, index) => input === inputs[index]) ? arranged.entries : undefined;
    const children = arrange(explorer, known ? { ...all, entries: [] } : all, filterText, sort);
    arranged = { inputs, entries: known ?? children.entries };
    view = { node, children: { ...children, entries: arranged.entries }, total: countOf(all) };
  }
  useTable.setState({ ...change, view });
  showListings('table', view?.children.listed ? [view.children.listed] : []);
}

function arrive(history: TreeNode[], position: number, connect: boolean, select?: string): void {
  const node = history[position];
  if (!node) return;
  locating?.abort();
  if (connect && isListed(node)) openListing(node);
  updateTable({
    history,
    position,
    filterText: '',
    pathError: undefined,
    selection: select ? only(select) : NO_SELECTION,
  });
}

function isSamePlace(a: TreeNode | undefined, b: TreeNode): boolean {
  const place = (node: TreeNode): string =>
    [
      node.connection,
      node.kind !== 'connection' && node.subsystem,
      nodeId(node),
      node.kind === 'resource' && node.resource.scope,
    ].join('\0');
  return a !== undefined && place(a) === place(b);
}

export function showInTable(
  node: TreeNode,
  { connect = true, activate = true, select }: { connect?: boolean; activate?: boolean; select?: string } = {},
): void {
  const { history, position } = useTable.getState();
  if (activate) openTab(FOLDER_TAB);
  if (isSamePlace(history[position], node)) arrive(history, position, connect, select);
  else {
    const longer = [...history.slice(0, position + 1), node].slice(-LONGEST_HISTORY);
    arrive(longer, longer.length - 1, connect, select);
  }
}

export function stepInHistory(step: -1 | 1): void {
  const { history, position } = useTable.getState();
  const left = history[position];
  arrive(history, position + step, true, left && nodeId(left));
}

/** A folder is shown; a file is selected in its folder. */
export async function goToPath(
  { connection, subsystem }: SubsystemAddress,
  path: string,
  select?: string,
): Promise<boolean> {
  locating?.abort();
  locating = new AbortController();
  const { signal } = locating;
  const address = { connection, subsystem };
  try {
    const found = await call('locate', { ...address, path }, { signal });
    if (!found.hasChildren && select === undefined)
      return await goToPath(address, parentPath(found.absoluteName), found.absoluteName);
    showInTable(resourceNode(address, found), { select });
    return true;
  } catch (error) {
    if (!signal.aborted) useTable.setState({ pathError: messageOf(error) });
    return false;
  }
}

export function goUp(): void {
  const explorer = currentExplorer();
  const node = useTable.getState().view?.node;
  if (!node) return;
  const select = nodeId(node);
  if (node.kind === 'resource' && explorer.state.descriptions[node.subsystem]?.canLocate && !isRootPath(select)) {
    void goToPath(node, parentPath(select), select);
    return;
  }
  const parent =
    node.kind === 'resource'
      ? { kind: 'subsystem' as const, connection: node.connection, subsystem: node.subsystem }
      : explorer.parentOf(node);
  if (parent) showInTable(parent, { select });
}

export function sortBy(column: string): void {
  const { sort } = useTable.getState();
  updateTable({ sort: { column, descending: sort.column === column && !sort.descending } });
}

export function followRenameInTable({ connection, subsystem, change }: Events['changed']): void {
  if (change?.kind !== 'renamed') return;
  const renamed = (id: string): string => renamedId(id, change.absoluteName, change.resource.absoluteName);
  const isHere = (node: TreeNode | undefined): boolean =>
    node?.kind !== 'connection' && node?.connection === connection && node.subsystem === subsystem;
  const { history, position, selection } = useTable.getState();
  updateTable({
    selection: isHere(history[position]) ? mapKeys(selection, renamed) : selection,
    history: history.map((node) => {
      if (node.kind !== 'resource' || !isHere(node)) return node;
      const { absoluteName, name } = node.resource;
      const newName = absoluteName === change.absoluteName ? change.resource.name : name;
      return { ...node, resource: { ...node.resource, name: newName, absoluteName: renamed(absoluteName) } };
    }),
  });
}
