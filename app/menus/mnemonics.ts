import type { MenuItem } from './model';

/** Tried in turn over all items, so that nobody's first letter goes to the middle of another label. */
const CANDIDATES = [/^[\p{L}\p{N}]/gu, /(?<![\p{L}\p{N}])[\p{L}\p{N}]/gu, /[\p{L}\p{N}]/gu];
const CACHE_LIMIT = 20_000;

type Letter = [key: string, index: number];

const cache = new Map<string, Letter[][]>();

function lettersOf(label: string): Letter[][] {
  let letters = cache.get(label);
  if (!letters) {
    letters = CANDIDATES.map((pattern) =>
      [...label.matchAll(pattern)]
        .filter(([letter]) => letter.length === 1)
        .map((found): Letter => [found[0].toLowerCase(), found.index]),
    );
    if (cache.size >= CACHE_LIMIT) cache.clear();
    cache.set(label, letters);
  }
  return letters;
}

/** Gives the items of one menu different letters, as far as their labels have them. */
export function assignMnemonics(items: MenuItem[]): void {
  const taken = new Set<string>();
  const letters = items.map((item) => lettersOf(item.label));
  for (let round = 0; round < CANDIDATES.length; round++) {
    items.forEach((item, position) => {
      const free = item.mnemonic === undefined && letters[position]?.[round]?.find(([key]) => !taken.has(key));
      if (!free) return;
      taken.add(free[0]);
      item.mnemonic = free[1];
    });
  }
}
