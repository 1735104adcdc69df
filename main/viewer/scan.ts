// Goes through a file of any size in bounded memory.
import { abortable } from '../../app/abort';
import type { ByteRange, LineStart } from '../../app/contract/viewer';
import { ignore } from '../connectors/files/refusal';

export interface Readable {
  size: number;
  read(position: number, length: number): Promise<Buffer>;
}

export interface ScanOptions {
  signal?: AbortSignal;
  onProgress?(offset: number): void | Promise<void>;
  largestChunk?: number;
}

/** What to look for, in text that has a character for each byte. */
export interface Needle {
  pattern: RegExp;
  longest: number;
  /** A match starts at a multiple of it. */
  unit: number;
}

interface Chunk extends ByteRange {
  /** From `start`, and up to `overlap` bytes past `end`. */
  bytes: Buffer;
}

const FIRST_CHUNK = 64 * 1024;
const LARGEST_CHUNK = 1024 * 1024;
const MOST_AHEAD = 4;

/** From `from` to `to`, which may lie before it. Starts small, as what is sought is often near. */
export async function* chunksOf(
  file: Readable,
  from: number,
  to: number,
  { signal, onProgress, largestChunk = LARGEST_CHUNK, overlap = 0 }: ScanOptions & { overlap?: number } = {},
): AsyncGenerator<Chunk> {
  const ahead: Promise<Chunk>[] = [];
  let [at, length] = [from, Math.min(FIRST_CHUNK, largestChunk)];
  for (let round = 1; at !== to || ahead.length > 0; round++) {
    while (at !== to && ahead.length < Math.min(round, MOST_AHEAD)) {
      const next = to > from ? Math.min(to, at + length) : Math.max(to, at - length);
      const [start, end] = [Math.min(at, next), Math.max(at, next)];
      const chunk = file.read(start, end - start + overlap).then((bytes) => ({ start, end, bytes }));
      chunk.catch(ignore);
      ahead.push(chunk);
      [at, length] = [next, Math.min(length * 4, largestChunk)];
    }
    const chunk = await abortable(ahead.shift() as Promise<Chunk>, signal);
    yield chunk;
    await onProgress?.(to > from ? chunk.end : chunk.start);
  }
}

/** The first match that starts at `from` or later, or the last one that starts before it. */
export async function find(
  file: Readable,
  { pattern, longest, unit }: Needle,
  from: number,
  backwards: boolean,
  options: ScanOptions = {},
): Promise<ByteRange | undefined> {
  const chunks = chunksOf(file, Math.min(from, file.size), backwards ? 0 : file.size, {
    ...options,
    overlap: longest - 1,
  });
  for await (const { start, end, bytes } of chunks) {
    const text = bytes.toString('latin1');
    let found: ByteRange | undefined;
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match && start + match.index < end; match = pattern.exec(text)) {
      const at = start + match.index;
      if (at % unit === 0) found = { start: at, end: at + match[0].length };
      if (found && !backwards) break;
      pattern.lastIndex = match.index + 1;
    }
    if (found) return found;
  }
  return undefined;
}

/** Where `line` starts, or else the last line. `known` holds lines in order, and is added to for the next time. */
export async function findLine(
  file: Readable,
  line: number,
  newline: Buffer,
  known: LineStart[],
  options: ScanOptions = {},
): Promise<LineStart> {
  let { line: reached, offset } = known.filter((start) => start.line <= line).at(-1) ?? { line: 1, offset: 0 };
  if (reached === line) return { line, offset };
  const unit = newline.length;
  const sought = unit === 1 ? (newline[0] ?? 0) : newline;
  for await (const { start, end, bytes } of chunksOf(file, offset, file.size, { ...options, overlap: unit - 1 })) {
    for (let at = bytes.indexOf(sought); at >= 0 && start + at < end; at = bytes.indexOf(sought, at + 1)) {
      if ((start + at) % unit !== 0 || start + at + unit >= file.size) continue;
      offset = start + at + unit;
      if (++reached === line) return { line, offset };
    }
    if (reached > (known.at(-1)?.line ?? 1)) known.push({ line: reached, offset });
  }
  return { line: reached, offset };
}

/** Where the last `count` lines start. */
export async function findLastLines(file: Readable, count: number, options: ScanOptions = {}): Promise<number> {
  let left = count;
  if (left === 0 || file.size === 0) return file.size;
  for await (const { start, bytes } of chunksOf(file, file.size - 1, 0, options)) {
    for (let at = bytes.lastIndexOf(10); at >= 0; at = at === 0 ? -1 : bytes.lastIndexOf(10, at - 1)) {
      if (--left === 0) return start + at + 1;
    }
  }
  return 0;
}
