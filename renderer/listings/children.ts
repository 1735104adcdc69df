import { counted } from '../../app/text/printable';
import { labelOf } from '../../app/tree/appearance';
import { type Explorer, SHOW_HIDDEN } from '../../app/tree/explorer';
import { isListed, type ListedNode, nodeId, resourceNode, type TreeNode } from '../../app/tree/nodes';
import type { Ordered } from '../../app/tree/order';
import { currentExplorer } from '../host/store';
import type { ListView } from '../list/selection';
import { type Listing, type Listings, listingKey } from './store';

const MOST_WARNINGS = 5;

/** A sentence that stands among a node's children. */
export interface Note {
  tone: 'quiet' | 'warning' | 'error';
  text: string;
  action?: 'Retry' | 'Connect' | 'Stop' | 'Browse as Root';
}

/** What is under a node: first the nodes that need no host, then its resources. */
export interface Children {
  listed?: ListedNode;
  nodes: readonly TreeNode[];
  entries: readonly Ordered[];
  hiddenCount: number;
  notes: Note[];
  loading: boolean;
}

const visibleEntries = new WeakMap<readonly Ordered[], readonly Ordered[]>();

function withoutHidden(entries: readonly Ordered[]): readonly Ordered[] {
  const visible = visibleEntries.get(entries) ?? entries.filter(({ resource }) => !resource.hidden);
  visibleEntries.set(entries, visible);
  return visible;
}

function statusNote(explorer: Explorer, node: ListedNode, listing: Listing | undefined): Note | undefined {
  const hasEntries = listing !== undefined && listing.entries.length > 0;
  if (explorer.connection(node.connection)?.offline) {
    return hasEntries ? undefined : { tone: 'quiet', text: 'Not listed while working offline.' };
  }
  if (listing?.status === 'dormant') return { tone: 'quiet', text: 'Not connected.', action: 'Connect' };
  if (listing?.error) {
    return {
      tone: listing.error.code === 'cancelled' ? 'quiet' : 'error',
      text: listing.error.message,
      action: 'Retry',
    };
  }
  if (hasEntries || (listing && listing.status !== 'loading')) return undefined;
  return {
    tone: 'quiet',
    text: explorer.linkOf(node).status === 'connected' ? 'Loading…' : 'Connecting…',
    action: 'Stop',
  };
}

function rootCouldList(explorer: Explorer, node: ListedNode, listing: Listing | undefined): boolean {
  return (
    listing?.error?.code === 'denied' &&
    node.subsystem === 'ssh.files' &&
    explorer.mayHaveSudo(node.connection) &&
    !explorer.browsesAsRoot(node.connection)
  );
}

function emptyNote(explorer: Explorer, node: TreeNode | undefined, hiddenCount: number): string {
  if (hiddenCount > 0) return `Only ${counted(hiddenCount, 'hidden item')}.`;
  if (node?.kind === 'connection')
    return `No plug-in serves the system type ${explorer.systemTypeOf(node.connection).name}.`;
  if (node?.kind === 'filter') return 'Nothing matches.';
  return node?.kind === 'resource' ? 'Empty.' : 'No filters. Right-click to add one.';
}

export function childrenOf(explorer: Explorer, listings: Listings, node: TreeNode | undefined): Children {
  const listed = node && isListed(node) ? node : undefined;
  const listing = listed && listings.get(listingKey(explorer, listed));
  const all = listing?.entries ?? [];
  const entries = explorer.isOn(SHOW_HIDDEN) ? all : withoutHidden(all);
  const nodes = explorer.childrenOf(node);
  const hiddenCount = all.length - entries.length;
  const warnings = listing?.warnings ?? [];
  const notes = warnings.slice(0, MOST_WARNINGS).map((text): Note => ({ tone: 'warning', text }));
  if (warnings.length > MOST_WARNINGS)
    notes.push({ tone: 'warning', text: `And ${warnings.length - MOST_WARNINGS} more.` });
  const status = listed && statusNote(explorer, listed, listing);
  if (status) notes.unshift(status);
  else if (nodes.length + entries.length === 0)
    notes.push({ tone: 'quiet', text: emptyNote(explorer, node, hiddenCount) });
  if (status?.action && listed && rootCouldList(explorer, listed, listing))
    notes.push({ tone: 'quiet', text: 'With sudo:', action: 'Browse as Root' });
  return { listed, nodes, entries, hiddenCount, notes, loading: listing?.status === 'loading' };
}

export function countOf({ nodes, entries }: Children): number {
  return nodes.length + entries.length;
}

export function childAt({ listed, nodes, entries }: Children, index: number): TreeNode | undefined {
  const entry = entries[index - nodes.length];
  return nodes[index] ?? (listed && entry && resourceNode(listed, entry.resource));
}

/** Makes no node, as it runs over whole listings. */
export function idAt({ nodes, entries }: Children, index: number): string {
  const node = nodes[index];
  return node ? nodeId(node) : (entries[index - nodes.length]?.resource.absoluteName ?? '');
}

export function indexOfId(children: Children, id: string): number {
  for (let index = 0, count = countOf(children); index < count; index++) if (idAt(children, index) === id) return index;
  return -1;
}

export function childrenWithIds(children: Children, ids: ReadonlySet<string>): TreeNode[] {
  const found: TreeNode[] = [];
  for (let index = 0, count = countOf(children); index < count && found.length < ids.size; index++) {
    const node = ids.has(idAt(children, index)) && childAt(children, index);
    if (node) found.push(node);
  }
  return found;
}

export function listViewOf(children: Children): ListView {
  return {
    count: countOf(children),
    keyAt: (index) => idAt(children, index),
    indexOf: (key) => indexOfId(children, key),
    labelAt(index) {
      const node = childAt(children, index);
      return node ? labelOf(currentExplorer(), node) : '';
    },
  };
}
