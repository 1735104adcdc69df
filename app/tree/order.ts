import type { Resource } from '../api/types/resources';
import { compareText, naturalKey } from '../text/natural-order';

/** A resource with the text that it sorts by. */
export interface Ordered {
  key: string;
  resource: Resource;
}

function compare(a: Ordered, b: Ordered): number {
  return compareText(a.key, b.key) || compareText(a.resource.absoluteName, b.resource.absoluteName);
}

/** Adds a batch to a list in tree order, folders first. The cost is one copy of the list, not a sort of it. */
export function mergeOrdered(sorted: readonly Ordered[], batch: readonly Resource[]): Ordered[] {
  const added = batch
    .map((resource) => ({ key: (resource.type === 'folder' ? '0' : '1') + naturalKey(resource.name), resource }))
    .sort(compare);
  const merged = new Array<Ordered>(sorted.length + added.length);
  let [from, to] = [0, 0];
  for (const entry of added) {
    let [low, high] = [from, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(sorted[middle] as Ordered, entry) <= 0) low = middle + 1;
      else high = middle;
    }
    while (from < low) merged[to++] = sorted[from++] as Ordered;
    merged[to++] = entry;
  }
  while (from < sorted.length) merged[to++] = sorted[from++] as Ordered;
  return merged;
}

export function inTreeOrder(resources: readonly Resource[]): Resource[] {
  return mergeOrdered([], resources).map(({ resource }) => resource);
}
