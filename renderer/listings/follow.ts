// Keeps the listings true as resources change and links come and go.
import type { ResourceChange } from '../../app/api/types/resources';
import type { Events } from '../../app/contract/messages';
import type { Explorer } from '../../app/tree/explorer';
import { mergeOrdered } from '../../app/tree/order';
import { currentExplorer } from '../host/store';
import { abandonLoad, isReachable, isShown, type Listing, load, putListing, useListings } from './store';

/** Changes come in bursts, such as a plug-in that writes many files. */
const SETTLE_MS = 40;

const outdated = new Set<string>();

function reloadOutdated(): void {
  const keys = [...outdated];
  outdated.clear();
  for (const key of keys) {
    const listing = useListings.getState().listings.get(key);
    if (listing && isShown(key) && isReachable(currentExplorer(), listing.node)) void load(listing.node);
  }
}

function markOutdated(key: string): void {
  if (outdated.size === 0) setTimeout(reloadOutdated, SETTLE_MS);
  outdated.add(key);
}

export function refreshAll(): void {
  for (const key of useListings.getState().listings.keys()) markOutdated(key);
}

function withoutOld(listing: Listing, change: ResourceChange): Listing | undefined {
  const old = listing.entries.find(({ resource }) => resource.absoluteName === change.absoluteName);
  if (!old) return undefined;
  const rest = listing.entries.filter((entry) => entry !== old);
  if (change.kind === 'renamed')
    return { ...listing, entries: mergeOrdered(rest, [{ ...change.resource, scope: old.resource.scope }]) };
  return change.kind === 'deleted' ? { ...listing, entries: rest } : listing;
}

function couldShow({ node }: Listing, change: ResourceChange): boolean {
  if (node.kind === 'filter') return true;
  const { absoluteName } = node.resource;
  if (change.kind === 'renamed') return false;
  if (change.kind === 'created' && change.parent === undefined) return true;
  return absoluteName === change.parent || (change.kind === 'changed' && absoluteName === change.absoluteName);
}

export function followChange({ connection, subsystem, change }: Events['changed']): void {
  for (const [key, listing] of useListings.getState().listings) {
    if (listing.node.connection !== connection || listing.node.subsystem !== subsystem) continue;
    const patched = change && withoutOld(listing, change);
    if (patched) putListing(key, patched);
    if (!change || patched || couldShow(listing, change)) markOutdated(key);
  }
}

export function followLinks(explorer: Explorer, previous: Explorer): void {
  if (explorer.state.links === previous.state.links) return;
  for (const [key, listing] of useListings.getState().listings) {
    const { node, status } = listing;
    if (!isReachable(previous, node) && isReachable(explorer, node)) {
      if (status !== 'loading') markOutdated(key);
    } else if (explorer.linkOf(node).status === 'disconnected' && previous.linkOf(node).status !== 'disconnected') {
      const keep = explorer.connection(node.connection)?.offline && status !== 'loading' && listing.entries.length > 0;
      abandonLoad(key);
      putListing(
        key,
        keep
          ? { ...listing, status: 'stale', error: undefined }
          : { node, status: 'dormant', entries: [], warnings: [] },
      );
    }
  }
}
