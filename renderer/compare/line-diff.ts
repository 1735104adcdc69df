// The merge view's own diff goes by characters: on a long file it either stalls or gives up. This one matches lines
// first, and hands that diff only short stretches, for a limited time.
import { Change, diff } from '@codemirror/merge';

const BUDGET_MS = 400;
const MOST_HUNKS = 2000;
const LONGEST_STRETCH = 8000;
const DEEPEST = 32;

export interface LineDiff {
  changes: Change[];
  /** A limit was met, so some changes take in lines that are equal. */
  rough: boolean;
}

/** A range of lines on each side. */
type Span = [fromA: number, toA: number, fromB: number, toB: number];

/** Each line as a number that equal lines share, and where each starts. */
function numberLines(text: string, known: Map<string, number>): { ids: number[]; starts: number[] } {
  const ids: number[] = [];
  const starts = [0];
  for (let from = 0; from < text.length; ) {
    const to = text.indexOf('\n', from) + 1 || text.length;
    ids.push(numberOf(text.slice(from, to), known));
    starts.push(to);
    from = to;
  }
  return { ids, starts };
}

function numberOf<T>(value: T, known: Map<T, number>): number {
  const id = known.get(value) ?? known.size;
  if (id === known.size) known.set(value, id);
  return id;
}

/** By line: its index, or -1 if it comes more than once. */
function indexLines(ids: number[], from: number, to: number): Map<number, number> {
  const found = new Map<number, number>();
  for (let at = from; at < to; at++) found.set(ids[at] ?? 0, found.has(ids[at] ?? 0) ? -1 : at);
  return found;
}

interface Anchor {
  a: number;
  b: number;
  before?: Anchor;
}

/** The longest run, in order, of the lines that each side has once: a patience diff. */
function findAnchors(a: number[], b: number[], [fromA, toA, fromB, toB]: Span): Anchor[] {
  const inB = indexLines(b, fromB, toB);
  const piles: Anchor[] = [];
  for (const [id, atA] of indexLines(a, fromA, toA)) {
    const atB = inB.get(id) ?? -1;
    if (atA < 0 || atB < 0) continue;
    let low = 0;
    for (let high = piles.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((piles[middle]?.b ?? 0) < atB) low = middle + 1;
      else high = middle;
    }
    piles[low] = { a: atA, b: atB, before: piles[low - 1] };
  }
  const anchors: Anchor[] = [];
  for (let anchor = piles.at(-1); anchor; anchor = anchor.before) anchors.push(anchor);
  return anchors.reverse();
}

/** For texts whose lines end in `\n`. */
export function diffLines(textA: string, textB: string): LineDiff {
  const known = new Map<string, number>();
  const { ids: a, starts: startsA } = numberLines(textA, known);
  const { ids: b, starts: startsB } = numberLines(textB, known);
  const deadline = Date.now() + BUDGET_MS;
  const timeLeft = (): number => Math.max(0, deadline - Date.now());
  const hunks: Span[] = [];
  let rough = false;

  function matchRepeatedLines(span: Span): void {
    const [fromA, toA, fromB, toB] = span;
    const timeout = timeLeft();
    if (timeout === 0 || Math.max(toA - fromA, toB - fromB) > LONGEST_STRETCH) {
      const inA = new Set(a.slice(fromA, toA));
      rough ||= b.slice(fromB, toB).some((id) => inA.has(id));
      hunks.push(span);
      return;
    }
    const letters = new Map<number, number>();
    const spell = (ids: number[]): string => String.fromCharCode(...ids.map((id) => numberOf(id, letters)));
    for (const change of diff(spell(a.slice(fromA, toA)), spell(b.slice(fromB, toB)), { timeout })) {
      hunks.push([fromA + change.fromA, fromA + change.toA, fromB + change.fromB, fromB + change.toB]);
    }
    rough ||= timeLeft() === 0;
  }

  function match([fromA, toA, fromB, toB]: Span, depth: number): void {
    for (; fromA < toA && fromB < toB && a[fromA] === b[fromB]; fromB++) fromA++;
    for (; fromA < toA && fromB < toB && a[toA - 1] === b[toB - 1]; toB--) toA--;
    const span: Span = [fromA, toA, fromB, toB];
    if (fromA === toA || fromB === toB) {
      if (fromA < toA || fromB < toB) hunks.push(span);
      return;
    }
    const anchors = depth < DEEPEST && timeLeft() > 0 ? findAnchors(a, b, span) : [];
    if (anchors.length === 0) {
      matchRepeatedLines(span);
      return;
    }
    for (const anchor of [...anchors, { a: toA, b: toB }]) {
      match([fromA, anchor.a, fromB, anchor.b], depth + 1);
      fromA = anchor.a + 1;
      fromB = anchor.b + 1;
    }
  }

  function matchCharacters(span: Span): Change[] {
    const [fromA = 0, toA = 0] = [startsA[span[0]], startsA[span[1]]];
    const [fromB = 0, toB = 0] = [startsB[span[2]], startsB[span[3]]];
    const timeout = timeLeft();
    if (timeout === 0 || Math.max(toA - fromA, toB - fromB) > LONGEST_STRETCH) {
      return [new Change(fromA, toA, fromB, toB)];
    }
    return diff(textA.slice(fromA, toA), textB.slice(fromB, toB), { timeout, scanLimit: 500 }).map(
      (change) => new Change(fromA + change.fromA, fromA + change.toA, fromB + change.fromB, fromB + change.toB),
    );
  }

  match([0, a.length, 0, b.length], 0);
  const [rest, last] = [hunks[MOST_HUNKS - 1], hunks.at(-1)];
  if (rest && last && rest !== last) {
    hunks.splice(MOST_HUNKS - 1, hunks.length, [rest[0], last[1], rest[2], last[3]]);
    rough = true;
  }
  return { changes: hunks.flatMap(matchCharacters), rough };
}
