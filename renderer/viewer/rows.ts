// Cuts any stretch of a file into rows, the same ones wherever the stretch starts.
import type { ByteRange, LineStart } from '../../app/contract/viewer';

export const HEX_WIDTH = 16;
/** A longer line is cut at multiples of this, so no row is much over twice as long. */
export const PIECE = 2048;
/** No piece is cut off this close to the end of its line. */
const SLACK = 8;

export interface Row extends ByteRange {
  bytes: Uint8Array;
  /** It goes on with the line of the row before. */
  continues: boolean;
  line?: number;
}

export interface Stretch {
  /** A multiple of 16. */
  base: number;
  bytes: Uint8Array;
  reachesEnd: boolean;
}

export function hexRows({ base, bytes }: Stretch): Row[] {
  return Array.from({ length: Math.ceil(bytes.length / HEX_WIDTH) }, (_, index) => {
    const part = bytes.subarray(index * HEX_WIDTH, (index + 1) * HEX_WIDTH);
    const start = base + index * HEX_WIDTH;
    return { start, end: start + part.length, bytes: part, continues: false };
  });
}

/** Leaves out the rows at both edges that may be incomplete. */
export function textRows({ base, bytes, reachesEnd }: Stretch, encoding: string): Row[] {
  const unit = encoding.startsWith('utf-16') ? 2 : 1;
  const [low, high] = encoding === 'utf-16be' ? [1, 0] : [0, 1];
  const codeAt = (at: number): number => (bytes[at + low] ?? 0) + (unit === 2 ? (bytes[at + high] ?? 0) << 8 : 0);
  const isInCharacter = (at: number): boolean =>
    unit === 2 ? codeAt(at) >> 10 === 0x37 : encoding === 'utf-8' && codeAt(at) >> 6 === 2;
  const rows: Row[] = [];
  let [start, continues] = [0, false];
  const cut = (end: number, isInLine: boolean): void => {
    if (start > 0 || base === 0)
      rows.push({ start: base + start, end: base + end, bytes: bytes.subarray(start, end), continues });
    [start, continues] = [end, isInLine];
  };
  for (let lineStart = 0; lineStart < bytes.length; lineStart = start) {
    let newline = lineStart;
    while (newline + unit <= bytes.length && codeAt(newline) !== 10) newline += unit;
    for (let at = Math.ceil((base + lineStart) / PIECE + 1) * PIECE - base; at + SLACK <= newline; at += PIECE) {
      let end = at;
      while (end < at + 3 && isInCharacter(end)) end += unit;
      cut(end, true);
    }
    if (newline + unit > bytes.length && !reachesEnd) break;
    cut(Math.min(bytes.length, newline + unit), false);
  }
  return rows;
}

/** Numbers all the rows, if one of them is at a place whose line is known. */
export function numberRows(rows: Row[], known: Iterable<LineStart>): void {
  const lines = new Map([[0, 1], ...Array.from(known, ({ offset, line }): [number, number] => [offset, line])]);
  let count = 0;
  const counts = rows.map(({ continues }) => (continues ? count : ++count));
  const index = rows.findIndex(({ start }) => lines.has(start));
  const line = lines.get(rows[index]?.start ?? -1);
  if (line === undefined) return;
  for (const [at, row] of rows.entries()) row.line = line + (counts[at] ?? 0) - (counts[index] ?? 0);
}

/** Of the row that holds `offset`, or else the nearest. */
export function indexAt(rows: readonly Row[], offset: number): number {
  const index = rows.findIndex(({ end }) => end > offset);
  return index < 0 ? rows.length - 1 : index;
}
