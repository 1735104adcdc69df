import { HEX_WIDTH, hexRows, indexAt, PIECE, type Row, textRows } from './rows';

const FIRST_SPAN = 24 * 1024;
/** Wrapped rows are tall, so fewer bytes fill the margin. */
const LONGEST_WRAPPED_SPAN = 128 * 1024;

export interface SliceRequest {
  size: number;
  /** Missing for hex. */
  encoding?: string;
  wraps: boolean;
  offset: number;
  /** How many rows are wanted before and after `offset`. */
  margin: number;
  /** Rows that are to stay, as they are selected. */
  kept?: { start: number; end: number };
}

/** The rows around an offset. */
export async function readSlice(
  read: (from: number, to: number) => Promise<Uint8Array>,
  { size, encoding, wraps, offset: wanted, margin, kept }: SliceRequest,
): Promise<Row[]> {
  const offset = Math.min(wanted, size);
  const longest = encoding === undefined ? margin * HEX_WIDTH : wraps ? LONGEST_WRAPPED_SPAN : (margin + 2) * 2 * PIECE;
  for (let span = Math.min(FIRST_SPAN, longest); ; ) {
    const from = Math.max(0, Math.min(offset - span, (kept?.start ?? size) - 3 * PIECE));
    const to = Math.min(size, Math.ceil(Math.max(offset + span, (kept?.end ?? 0) + 3 * PIECE) / HEX_WIDTH) * HEX_WIDTH);
    const base = from - (from % HEX_WIDTH);
    const bytes = await read(base, to);
    const stretch = { base, bytes, reachesEnd: to === size || bytes.length < to - base };
    const rows = encoding === undefined ? hexRows(stretch) : textRows(stretch, encoding);
    const index = indexAt(rows, offset);
    const fewest = Math.min(base === 0 ? margin : index, stretch.reachesEnd ? margin : rows.length - index);
    if (fewest >= margin || span >= longest) {
      const first = Math.min(index - margin, kept ? indexAt(rows, kept.start) : index);
      const last = Math.max(index + margin, kept ? indexAt(rows, kept.end - 1) : index);
      return rows.slice(Math.max(0, first), last + 1);
    }
    span = Math.min(longest, Math.ceil((1.3 * span * margin) / Math.max(1, fewest)));
  }
}
