import { quoted } from '../text/printable';

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min((row[j] ?? 0) + Number(from[i] !== to[j]), (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    }
    row = next;
  }
  return row[to.length] ?? 0;
}

/** A sentence, with a space before it, that names the nearest of `known`. Empty if none is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  let best: string | undefined;
  let limit = word.length < 4 ? 1 : word.length < 9 ? 2 : 3;
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance > limit) continue;
    best = candidate;
    limit = distance - 1;
  }
  return best === undefined ? '' : ` Did you mean ${quoted(best)}?`;
}
