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

export function compareNames(a: string, b: string): number {
  return compareText(naturalKey(a), naturalKey(b)) || compareText(a, b);
}

/** For long lists: each key is worked out once. */
export function sortedByName<T extends { name: string }>(items: readonly T[]): T[] {
  return items
    .map((item) => ({ item, key: naturalKey(item.name) }))
    .sort((a, b) => compareText(a.key, b.key) || compareText(a.item.name, b.item.name))
    .map(({ item }) => item);
}
