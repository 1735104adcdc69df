import { create } from 'zustand';
import type { Resource } from '../../app/api/types/resources';
import { type ErrorData, hasCode, toErrorData } from '../../app/errors';
import type { Explorer } from '../../app/tree/explorer';
import type { ListedNode } from '../../app/tree/nodes';
import { mergeOrdered, type Ordered } from '../../app/tree/order';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';

const DRAW_EVERY_MS = 80;
const MERGE_AT = 1000;
/** How many resources are kept of listings that no view shows, for going back and for working offline. */
const CACHED_RESOURCES = 200_000;

/** The resources under one node. Every view that shows the node shares it. */
export interface Listing {
  node: ListedNode;
  /** `dormant` waits for the user to connect; `stale` is listed again when it next shows. */
  status: 'dormant' | 'loading' | 'done' | 'stale' | 'failed';
  entries: readonly Ordered[];
  warnings: string[];
  error?: ErrorData;
}

export type Listings = ReadonlyMap<string, Listing>;

export const useListings = create<{ listings: Listings }>(() => ({ listings: new Map() }));

const loads = new Map<string, AbortController>();
const shownByView = new Map<string, Map<string, ListedNode>>();

/** A changed filter has another key, and so is listed afresh under every host. */
export function listingKey(explorer: Explorer, node: ListedNode): string {
  if (node.kind === 'resource') {
    return [node.connection, node.subsystem, node.resource.absoluteName, node.resource.scope].join('\0');
  }
  const { type, strings, prompting } = explorer.inventory.filter(node.filter) ?? {};
  return JSON.stringify([node.connection, node.subsystem, node.filter, type, strings, prompting]);
}

function stored(key: string): Listing | undefined {
  return useListings.getState().listings.get(key);
}

export function putListing(key: string, listing: Listing): void {
  useListings.setState(({ listings }) => ({ listings: new Map(listings).set(key, listing) }));
}

export function abandonLoad(key: string): void {
  loads.get(key)?.abort();
  loads.delete(key);
}

export function isShown(key: string): boolean {
  return [...shownByView.values()].some((nodes) => nodes.has(key));
}

/** Lists now, connecting if need be. What was listed before stays on screen until the new list is whole. */
export async function load(node: ListedNode, { quietly = false } = {}): Promise<void> {
  const key = listingKey(currentExplorer(), node);
  abandonLoad(key);
  const controller = new AbortController();
  loads.set(key, controller);
  const before = stored(key)?.entries ?? [];
  const warnings: string[] = [];
  let entries: readonly Ordered[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  // Each merge copies the list, so small batches are gathered first.
  const arrived: Resource[] = [];
  const merge = (): void => {
    if (arrived.length > 0) entries = mergeOrdered(entries, arrived.splice(0));
  };
  const draw = (): void => {
    timer = undefined;
    merge();
    if (!controller.signal.aborted) putListing(key, { node, status: 'loading', entries, warnings: [...warnings] });
  };
  if (!quietly) putListing(key, { node, status: 'loading', entries: before, warnings: [] });
  let error: ErrorData | undefined;
  try {
    await call(
      'list',
      { node },
      {
        signal: controller.signal,
        onPart(part) {
          const isFirst = entries.length === 0;
          if (typeof part === 'string') warnings.push(part);
          else if (arrived.push(...part) >= MERGE_AT) merge();
          if (quietly || before.length > 0) return;
          if (isFirst) draw();
          else timer ??= setTimeout(draw, DRAW_EVERY_MS);
        },
      },
    );
  } catch (thrown) {
    error = toErrorData(thrown);
  }
  clearTimeout(timer);
  if (controller.signal.aborted) return;
  loads.delete(key);
  merge();
  const linkIsDown = error?.code === 'offline' || error?.code === 'disconnected';
  if (linkIsDown && before.length > 0) entries = before;
  putListing(key, { node, status: error ? 'failed' : 'done', entries, warnings, error });
}

/** Lists again with no sign of loading. It never logs in, and leaves alone what was stopped or can't mend itself. */
export async function poll(node: ListedNode): Promise<void> {
  const explorer = currentExplorer();
  const key = listingKey(explorer, node);
  const error = stored(key)?.error;
  if (loads.has(key) || explorer.linkOf(node).status !== 'connected') return;
  if (!error || !hasCode(error, 'cancelled', 'plugin', 'unsupported')) await load(node, { quietly: true });
}

/** The user asked to see the node's children. */
export function openListing(node: ListedNode): void {
  const explorer = currentExplorer();
  const status = stored(listingKey(explorer, node))?.status;
  if (status !== 'loading' && status !== 'done' && !explorer.connection(node.connection)?.offline) void load(node);
}

export function stopListing(node: ListedNode): void {
  const key = listingKey(currentExplorer(), node);
  const listing = stored(key);
  abandonLoad(key);
  if (listing) putListing(key, { ...listing, status: 'failed', error: { code: 'cancelled', message: 'Stopped.' } });
}

export function isReachable(explorer: Explorer, node: ListedNode): boolean {
  return [node, explorer.filesOf(node.connection)].some(
    (address) => address && explorer.linkOf(address).status === 'connected',
  );
}

function retire(key: string): void {
  const listing = stored(key);
  const wasLoading = loads.has(key);
  abandonLoad(key);
  const listings = new Map(useListings.getState().listings);
  listings.delete(key);
  if (listing && !wasLoading && listing.status !== 'failed' && listing.status !== 'dormant') {
    listings.set(key, { ...listing, status: 'stale' });
  }
  let cached = 0;
  for (const [other, { entries }] of [...listings].reverse()) {
    if (isShown(other) || loads.has(other)) continue;
    cached += entries.length + 100;
    if (cached > CACHED_RESOURCES) listings.delete(other);
  }
  useListings.setState({ listings });
}

/** Says what a view shows. New nodes are listed if that needs no login; what no view shows any more is stopped. */
export function showListings(view: string, nodes: readonly ListedNode[]): void {
  const explorer = currentExplorer();
  const before = shownByView.get(view) ?? new Map<string, ListedNode>();
  const now = new Map(nodes.map((node) => [listingKey(explorer, node), node]));
  shownByView.set(view, now);
  for (const key of before.keys()) if (!isShown(key)) retire(key);
  for (const [key, node] of now) {
    const status = stored(key)?.status;
    if (before.has(key) || (status !== undefined && status !== 'stale')) continue;
    if (isReachable(explorer, node)) void load(node);
    else if (!status) putListing(key, { node, status: 'dormant', entries: [], warnings: [] });
  }
}
