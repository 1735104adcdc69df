import type { Excerpt, Match } from './model';

/** In UTF-16 units. A line of up to this length is given whole. */
const LONGEST = 500;
const LEAD = 60;

const isSecondHalf = (text: string, at: number): boolean => (text.codePointAt(at - 1) ?? 0) > 0xffff;

function charactersBetween(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (!isSecondHalf(text, at)) count++;
  return count;
}

export function excerptOf(line: string, start: number, end: number): Excerpt {
  if (line.length <= LONGEST) return { text: line, start, end };
  const whole = (at: number): number => (isSecondHalf(line, at) ? at - 1 : at);
  const from = whole(Math.max(0, start - LEAD));
  const to = whole(Math.min(line.length, from + LONGEST));
  return {
    // A copy, as a slice would keep the whole line in memory.
    text: [...line.slice(from, to)].join(''),
    start: start - from,
    end: Math.min(end, to) - from,
    ...(from > 0 && { clippedStart: true }),
    ...(to < line.length && { clippedEnd: true }),
  };
}

/** `spans` are in order, and count UTF-16 units. */
export function matchesIn(text: string, line: number, spans: readonly { start: number; end: number }[]): Match[] {
  let [column, counted] = [1, 0];
  return spans.map(({ start, end }) => {
    column += charactersBetween(text, counted, start);
    counted = start;
    return { line, column, length: charactersBetween(text, start, end), ...excerptOf(text, start, end) };
  });
}
