import { create } from 'zustand';
import type { Sort } from '../../app/contract/layout';
import type { Events } from '../../app/contract/messages';
import { hasCode, messageOf } from '../../app/errors';
import { isRootPath, isWithin, parentPath } from '../../app/files/paths';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { folderOf, isFileNode } from '../../app/tree/files';
import { addressOf, isListed, nodeId, resourceNode, type SubsystemAddress, type TreeNode } from '../../app/tree/nodes';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { keepPlace, mapKeys, NO_SELECTION, only, renamedId, type Selection } from '../list/selection';
import { type Children, childrenOf, countOf, listViewOf } from '../listings/children';
import { isReachable, openListing, showListings, useListings } from '../listings/store';
import { arrange, NAME_COLUMN } from './columns';

const LONGEST_HISTORY = 100;
/** Where a table is when its node is gone. */
const THIS_MACHINE: TreeNode = { kind: 'connection', connection: LOCAL_CONNECTION_ID };

interface TableState {
  history: TreeNode[];
  position: number;
  sort: Sort;
  filterText: string;
  selection: Selection;
  pathError?: string;
  /** The node that it is at, with its children sorted and filtered. `total` counts them before filtering. */
  view?: { node: TreeNode; children: Children; total: number };
}

export interface ShowOptions {
  /** Whether it may log in. */
  connect?: boolean;
  /** The id of a child. */
  select?: string;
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

/** One table: where it is, has been, and what is selected there. */
export class TableStore {
  readonly use = create<TableState>(() => ({
    history: [],
    position: -1,
    sort: { column: NAME_COLUMN, descending: false },
    filterText: '',
    selection: NO_SELECTION,
  }));
  private arranged?: { inputs: unknown[]; entries: Children['entries'] };
  private locating?: AbortController;

  /** `id` is also that of its element. */
  constructor(
    readonly id: string,
    private readonly isShown: () => boolean,
  ) {}

  get state(): TableState {
    return this.use.getState();
  }

  /** Applies a change, if there is one, and computes the view from all that it depends on. */
  update(change: Partial<TableState> = {}): void {
    const explorer = currentExplorer();
    const { history, position, filterText, sort } = { ...this.state, ...change };
    const wanted = history[position];
    const node = wanted && explorer.exists(wanted) ? wanted : THIS_MACHINE;
    let view: TableState['view'];
    if (this.isShown()) {
      const all = childrenOf(explorer, useListings.getState().listings, node);
      const inputs = [all.entries, filterText, sort];
      // Sorting a large folder is the one costly step, and most updates leave its inputs alone.
      const known = this.arranged?.inputs.every((input, index) => input === inputs[index])
        ? this.arranged.entries
        : undefined;
      const children = arrange(explorer, known ? { ...all, entries: [] } : all, filterText, sort);
      this.arranged = { inputs, entries: known ?? children.entries };
      view = { node, children: { ...children, entries: this.arranged.entries }, total: countOf(all) };
    }
    const before = Object.keys(change).length === 0 && this.state.view;
    const selection =
      before && view
        ? keepPlace(listViewOf(before.children), listViewOf(view.children), this.state.selection)
        : undefined;
    this.use.setState({ ...change, view, ...(selection && { selection }) });
    showListings(this.id, view?.children.listed ? [view.children.listed] : []);
  }

  select(selection: Selection): void {
    this.use.setState({ selection });
  }

  /** Selects what was just made in `folder`, if that is what it shows. The rows may be yet to come. */
  selectNew({ connection, folder, paths }: Events['made']): void {
    const node = this.state.view?.node;
    const isElsewhere = node?.kind === 'resource' ? nodeId(node) !== folder : node?.kind !== 'filter';
    if (node?.connection === connection && !isElsewhere)
      this.select({ keys: new Set(paths), focus: paths[0], anchor: paths[0] });
  }

  show(node: TreeNode, options: ShowOptions = {}): void {
    const { history, position } = this.state;
    const longer = [...history.slice(0, position + 1), node].slice(-LONGEST_HISTORY);
    if (isSamePlace(history[position], node)) this.arrive(history, position, options);
    else this.arrive(longer, longer.length - 1, options);
  }

  stepInHistory(step: -1 | 1): void {
    const { history, position } = this.state;
    const left = history[position];
    this.arrive(history, position + step, { select: left && nodeId(left) });
  }

  /** A folder is shown; a file is selected in its folder. */
  async goToPath(where: SubsystemAddress, path: string, select?: string): Promise<boolean> {
    this.locating?.abort();
    this.locating = new AbortController();
    const { signal } = this.locating;
    const address = addressOf(where);
    try {
      const found = await call('locate', { ...address, path }, { signal });
      if (found.type === 'file' && select === undefined)
        return await this.goToPath(address, parentPath(found.absoluteName), found.absoluteName);
      this.show(resourceNode(address, found), { select });
      return true;
    } catch (error) {
      if (!hasCode(error, 'cancelled')) this.use.setState({ pathError: messageOf(error) });
      return false;
    }
  }

  goUp(): void {
    const explorer = currentExplorer();
    const node = this.state.view?.node;
    if (!node) return;
    const select = nodeId(node);
    if (node.kind === 'resource' && isFileNode(explorer, node) && !isRootPath(select)) {
      void this.goToPath(node, parentPath(select), select);
      return;
    }
    const listed = node.kind === 'filter' ? folderOf(explorer, node) : undefined;
    if (node.kind === 'filter' && listed !== undefined) {
      void this.goToPath(node, `${listed}/..`);
      return;
    }
    const parent =
      node.kind === 'resource' ? { ...addressOf(node), kind: 'subsystem' as const } : explorer.parentOf(node);
    if (parent) this.show(parent, { select });
  }

  sortBy(column: string, largestFirst = false): void {
    const { sort } = this.state;
    this.update({ sort: { column, descending: sort.column === column ? !sort.descending : largestFirst } });
  }

  /** Stays with what is renamed, and leaves a folder that is deleted. */
  follow({ connection, subsystem, change }: Events['changed']): void {
    const isHere = (node: TreeNode | undefined): boolean =>
      node?.kind !== 'connection' && node?.connection === connection && node.subsystem === subsystem;
    const { history, position, selection } = this.state;
    const current = history[position];
    if (
      change?.kind === 'deleted' &&
      current &&
      isHere(current) &&
      isFileNode(currentExplorer(), current) &&
      isWithin(nodeId(current), change.absoluteName)
    ) {
      void this.goToPath(current, parentPath(change.absoluteName), '');
    }
    if (!change && current && isHere(current)) void this.lookAgain(current);
    if (change?.kind !== 'renamed') return;
    const renamed = (id: string): string => renamedId(id, change.absoluteName, change.resource.absoluteName);
    this.update({
      selection: isHere(current) ? mapKeys(selection, renamed) : selection,
      history: history.map((node) => {
        if (node.kind !== 'resource' || !isHere(node)) return node;
        const { absoluteName, name } = node.resource;
        const newName = absoluteName === change.absoluteName ? change.resource.name : name;
        return { ...node, resource: { ...node.resource, name: newName, absoluteName: renamed(absoluteName) } };
      }),
    });
  }

  /** No listing brings what is known of the folder itself, such as whether it is writable. */
  private async lookAgain(node: TreeNode): Promise<void> {
    const explorer = currentExplorer();
    if (node.kind !== 'resource' || !isFileNode(explorer, node) || !isReachable(explorer, node)) return;
    const found = await call('locate', { ...addressOf(node), path: nodeId(node) }).catch(() => undefined);
    if (!found) return;
    const fresh = { ...node, resource: { ...node.resource, attributes: found.attributes } };
    this.update({ history: this.state.history.map((old) => (old === node ? fresh : old)) });
  }

  private arrive(history: TreeNode[], position: number, { connect = true, select }: ShowOptions): void {
    const node = history[position];
    if (!node) return;
    this.locating?.abort();
    if (connect && isListed(node)) openListing(node);
    this.update({
      history,
      position,
      filterText: '',
      pathError: undefined,
      selection: select ? only(select) : NO_SELECTION,
    });
  }
}
