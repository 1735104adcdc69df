import { labelOf } from '../../app/tree/appearance';
import type { Explorer } from '../../app/tree/explorer';
import type { ListedNode, TreeNode } from '../../app/tree/nodes';
import type { ListView } from '../list/selection';
import { ROW_HEIGHT } from '../list/useViewport';
import {
  type Children,
  childAt,
  childrenOf,
  childrenWithIds,
  countOf,
  idAt,
  indexOfId,
  type Note,
} from '../listings/children';
import type { Listings } from '../listings/store';
import { type Expansion, expansionAt, NOTHING_OPEN } from './expansion';
import { wrappedLines } from './wrapped-lines';

const [INDENT, SMALLEST_INDENT] = [14, 3];
/** Deep trees indent less, to leave this much for a name, or this share of a narrow pane. */
const [NAME_WIDTH, NAME_SHARE] = [170, 0.72];
const NOTE = '\x01';
const NOTE_LINE_HEIGHT = 17;
const NOTE_CHARACTER_WIDTH = 7.2;
const MOST_NOTE_LINES = 14;

export const keyOf = (path: readonly string[]): string => path.join('\0');
export const pathOf = (key: string): string[] => key.split('\0');

/** An open node. */
interface Branch {
  path: string[];
  depth: number;
  children: Children;
  segments: Segment[];
}

/** Rows that follow each other and have one parent: a run of its children from `first`, or one of its notes. */
interface Segment {
  branch: Branch;
  note?: Note;
  first: number;
  count: number;
  /** Of its first row, among all rows. */
  index: number;
  top: number;
  rowHeight: number;
}

export interface Row {
  key: string;
  path: string[];
  depth: number;
  indent: number;
  top: number;
  height: number;
  /** Its place among `siblings`. */
  position: number;
  siblings: Children;
  node?: TreeNode;
  note?: Note;
  /** If it is open. */
  children?: Children;
}

/** What the tree shows instead of the connections, after Go Into. */
export interface Root {
  path: string[];
  node: TreeNode;
}

/** The tree as a flat list. It costs one object for each open node, and none for a row until that is asked for. */
export class Rows implements ListView {
  count = 0;
  height = 0;
  private indent = INDENT;
  /** The open nodes whose children come from a host. */
  readonly listed: ListedNode[] = [];
  private readonly segments: Segment[] = [];
  private readonly branches = new Map<string, Branch>();

  constructor(
    private readonly explorer: Explorer,
    private readonly listings: Listings,
    expansion: Expansion,
    root: Root | undefined,
    private readonly width: number,
  ) {
    this.addBranch(root?.path ?? [], root?.node, expansionAt(expansion, root?.path ?? []), 0);
  }

  at(index: number): Row | undefined {
    const segment = this.lastSegment(({ index: start }) => start <= index);
    if (!segment || index >= this.count) return undefined;
    const { branch, note, rowHeight: height } = segment;
    const offset = index - segment.index;
    const position = segment.first + offset;
    const path = [...branch.path, note ? NOTE + position : idAt(branch.children, position)];
    const key = keyOf(path);
    const node = note ? undefined : childAt(branch.children, position);
    const { children } = this.branches.get(key) ?? {};
    return {
      key,
      path,
      depth: branch.depth,
      indent: note ? Math.min(this.noteIndent(branch.depth), branch.depth * this.indent) : branch.depth * this.indent,
      top: segment.top + offset * height,
      height,
      position,
      siblings: branch.children,
      node,
      note,
      children,
    };
  }

  indexAtHeight(y: number): number {
    const segment = this.lastSegment(({ top }) => top <= y);
    return segment ? Math.min(this.count - 1, segment.index + Math.floor((y - segment.top) / segment.rowHeight)) : 0;
  }

  keyAt(index: number): string {
    return this.at(index)?.key ?? '';
  }

  labelAt(index: number): string {
    const segment = this.lastSegment(({ index: start }) => start <= index);
    const node = segment && !segment.note && childAt(segment.branch.children, segment.first + index - segment.index);
    return node ? labelOf(this.explorer, node) : '';
  }

  indexOf(key: string): number {
    const path = pathOf(key);
    const id = path.pop() ?? '';
    const branch = this.branches.get(keyOf(path));
    if (!branch) return -1;
    const isNote = id.startsWith(NOTE);
    const position = isNote ? Number(id.slice(1)) : indexOfId(branch.children, id);
    const segment = branch.segments.find(
      ({ note, first, count }) => isNote === !!note && position >= first && position < first + count,
    );
    return segment ? segment.index + position - segment.first : -1;
  }

  /** Those of the keys that show. */
  nodesWithKeys(keys: ReadonlySet<string>): TreeNode[] {
    const idsByParent = new Map<string, Set<string>>();
    for (const key of keys) {
      const cut = key.lastIndexOf('\0');
      const parent = key.slice(0, Math.max(cut, 0));
      idsByParent.set(parent, (idsByParent.get(parent) ?? new Set<string>()).add(key.slice(cut + 1)));
    }
    return [...this.branches].flatMap(([key, { children }]) => {
      const ids = idsByParent.get(key);
      return ids ? childrenWithIds(children, ids) : [];
    });
  }

  listedIn(key: string): ListedNode | undefined {
    return this.branches.get(key)?.children.listed;
  }

  /** The listings that show at or under a row. */
  listedUnder(key: string): ListedNode[] {
    return [...this.branches].flatMap(([other, { children }]) =>
      children.listed && (other === key || other.startsWith(`${key}\0`)) ? children.listed : [],
    );
  }

  private lastSegment(isNotPast: (segment: Segment) => boolean): Segment | undefined {
    let [low, high] = [0, this.segments.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (isNotPast(this.segments[middle] as Segment)) low = middle + 1;
      else high = middle;
    }
    return this.segments[low - 1];
  }

  private noteIndent(depth: number): number {
    return Math.min(depth * INDENT, Math.max(this.width - NAME_WIDTH, 0) / 2);
  }

  /** An estimate that errs on the tall side, as rows are placed before they are drawn. */
  private noteHeight({ text, action, tone }: Note, depth: number): number {
    const room = this.width - this.noteIndent(depth) - (tone === 'quiet' ? 32 : 56);
    const perLine = Math.max(12, Math.floor(room / NOTE_CHARACTER_WIDTH));
    const lines = wrappedLines(action ? `${text} ${action}` : text, perLine);
    return ROW_HEIGHT + (Math.min(lines, MOST_NOTE_LINES) - 1) * NOTE_LINE_HEIGHT;
  }

  private addSegment(branch: Branch, first: number, count: number, note?: Note): void {
    if (count === 0) return;
    const rowHeight = note ? this.noteHeight(note, branch.depth) : ROW_HEIGHT;
    const segment = { branch, note, first, count, rowHeight, index: this.count, top: this.height };
    this.segments.push(segment);
    branch.segments.push(segment);
    this.count += count;
    this.height += count * rowHeight;
  }

  private addBranch(path: string[], node: TreeNode | undefined, open: Expansion, depth: number): void {
    const children = childrenOf(this.explorer, this.listings, node);
    const branch: Branch = { path, depth, children, segments: [] };
    this.branches.set(keyOf(path), branch);
    const room = this.width - Math.min(NAME_WIDTH, this.width * NAME_SHARE);
    this.indent = Math.max(SMALLEST_INDENT, Math.min(this.indent, Math.floor(room / Math.max(depth, 1))));
    if (children.listed) this.listed.push(children.listed);
    for (const [position, note] of children.notes.entries()) this.addSegment(branch, position, 1, note);
    const count = countOf(children);
    let first = 0;
    for (let position = 0; position < count; position++) {
      const resource =
        position < children.nodes.length ? undefined : children.entries[position - children.nodes.length]?.resource;
      if (resource && !resource.hasChildren) continue;
      const id = idAt(children, position);
      const inner = open.has(id) ? open.get(id) : resource?.expanded && NOTHING_OPEN;
      if (!inner) continue;
      this.addSegment(branch, first, position + 1 - first);
      first = position + 1;
      this.addBranch([...path, id], childAt(children, position), inner, depth + 1);
    }
    this.addSegment(branch, first, count - first);
  }
}
