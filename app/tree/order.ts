import type { Resource } from '../api/types/resources';

/** A resource with the text that it sorts by. */
export interface Ordered {
  key: string;
  resource: Resource;
}

/** Compared with `<`, such keys give natural order: `a2` before `a10`, whatever the case and accents. */
export function naturalKey(text: string): string {
  const plain = /^[ -~]*$/.test(text) ? text : text.normalize('NFD').replace(/\p{M}/gu, '');
  return plain.toLowerCase().replace(/\d+/g, (digits) => {
    const number = digits.replace(/^0+(?=.)/, '');
    return `0${String.fromCharCode(number.length)}${number}`;
  });
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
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
