import type { SearchPattern } from './search-pattern';

/** Filters a list that only grows. As more is typed, it looks only at the last result and at what has come since. */
export class Narrowing<Item> {
  private last?: { pattern: SearchPattern; seen: number; found: Item[] };

  constructor(private readonly items: readonly Item[]) {}

  /** What `fits` takes must shrink whenever what the pattern matches does. */
  filter(pattern: SearchPattern, fits: (item: Item) => boolean): readonly Item[] {
    const { last, items } = this;
    let found: Item[];
    if (last?.pattern.equalsPattern(pattern)) found = last.found.concat(items.slice(last.seen).filter(fits));
    else if (last?.pattern.covers(pattern)) found = last.found.concat(items.slice(last.seen)).filter(fits);
    else found = items.filter(fits);
    this.last = { pattern, seen: items.length, found };
    return found;
  }
}
