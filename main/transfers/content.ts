// How the bytes of one file get from one open file to another.
import { throwIfAborted } from '../../app/errors';
import { giveBack } from '../connectors/files/buffers';
import type { Attributes, OpenFile } from '../connectors/files/file-system';
import { readChunk, tooLarge } from '../connectors/files/read-file';
import { unlessRefused } from '../connectors/files/refusal';
import { isUnchanged } from './entries';
import { Tasks } from './gate';
import { countBytes, type Item, type Run } from './run';
import type { Spread } from './spread';

/** A file below this is read whole before its copy is begun. */
export const SMALL_FILE = 32 * 1024;
/** The most of one file that is in memory. */
export const WINDOW = 20 * 1024 * 1024;
/** OpenSSH's server slows down sharply when more than this waits in one of its buffers. */
const PER_CHANNEL = 3 * 1024 * 1024;
const MOST_PIECES = 256;
const LONGEST_UNSIZED = 64 * 1024 * 1024;
const CHECKPOINT_MS = 200;
const SAMPLES = 8;
const SAMPLE = 32 * 1024;

/** The source is no longer what was listed. */
export class Changed extends Error {
  constructor(readonly now: Attributes) {
    super('it changed while it was copied');
  }
}

async function readRange({ from, signal }: Run, file: OpenFile, start: number, length: number): Promise<Uint8Array> {
  const read = (at: number, size: number): Promise<Uint8Array> =>
    from.carry(size, () => {
      throwIfAborted(signal);
      return readChunk(file, at, size, () => false);
    });
  if (length <= file.chunkSize) return read(start, length);
  const parts: Promise<Uint8Array>[] = [];
  for (let at = 0; at < length; at += file.chunkSize)
    parts.push(read(start + at, Math.min(file.chunkSize, length - at)));
  return Buffer.concat(await Promise.all(parts));
}

export async function writeRange(
  run: Run,
  item: Item,
  target: Spread,
  start: number,
  bytes: Uint8Array,
): Promise<void> {
  const { file } = target.first;
  const tasks = new Tasks();
  for (let at = 0; at < bytes.length; at += file.chunkSize) {
    const chunk = bytes.subarray(at, at + file.chunkSize);
    const writing = run.to.carry(chunk.length, async () => {
      throwIfAborted(run.signal);
      await target.next().write(start + at, chunk);
      countBytes(run, item, item.counted + chunk.length);
      run.tally.bytesCarried += chunk.length;
    });
    if (run.to.traits.appendsOnly) await writing;
    else tasks.add(writing);
  }
  await tasks.finish();
}

/** With `mayGrow`, a file that has only become longer gives what it had when it was listed. */
export async function readSmall(run: Run, { attributes }: Item, file: OpenFile, mayGrow: boolean): Promise<Uint8Array> {
  const { size } = attributes;
  const asked = Math.min(size + 1, file.chunkSize);
  const [first, after] = await run.from.carry(size, async () => {
    const reading = file.read(0, asked);
    if (!run.from.traits.inOrder) await reading;
    return Promise.all([reading, unlessRefused(file.stat())]);
  });
  if (after && !isUnchanged(after, attributes)) {
    if (mayGrow && after.size > size && first.length >= size) return first.subarray(0, size);
    throw new Changed(after);
  }
  if (first.length === size && asked > size) return first;
  // The server gives little at a time, or the size says nothing, as in /proc.
  const parts = [first];
  for (let length = first.length; parts.at(-1)?.length; length += parts.at(-1)?.length ?? 0) {
    if (length > LONGEST_UNSIZED) throw tooLarge(LONGEST_UNSIZED);
    throwIfAborted(run.signal);
    parts.push(await file.read(length, Math.min(SMALL_FILE, file.chunkSize)));
  }
  const last = await unlessRefused(file.stat());
  if (last && !isUnchanged(last, attributes)) throw new Changed(last);
  return Buffer.concat(parts);
}

/** Whether two files agree at places spread over their first `length` bytes, both ends included. */
export async function samplesAgree(a: OpenFile, b: OpenFile, length: number): Promise<boolean> {
  const size = Math.min(SAMPLE, length, a.chunkSize, b.chunkSize);
  const agree = async (_: unknown, index: number): Promise<boolean> => {
    const at = Math.floor(((length - size) * index) / (SAMPLES - 1));
    const [first, second] = await Promise.all([
      readChunk(a, at, size, () => false),
      readChunk(b, at, size, () => false),
    ]);
    return first.length === size && Buffer.compare(first, second) === 0;
  };
  return (await Promise.all(Array.from({ length: SAMPLES }, agree))).every(Boolean);
}

/**
 * Copies from `start` to the listed size, many pieces at a time. `checkpoint` is told how far the copy has no hole.
 * Answers false if the source ends early. No write is under way when it ends.
 */
export async function pump(
  run: Run,
  item: Item,
  sources: Spread,
  targets: Spread,
  start: number,
  checkpoint: (written: number) => void,
): Promise<boolean> {
  const { size } = item.attributes;
  const { appendsOnly } = run.to.traits;
  let piece = (appendsOnly ? targets : sources).first.file.chunkSize;
  let [next, complete, lastCheckpoint] = [start, true, Date.now()];
  // In the order they were begun, so the first is the lowest.
  const unconfirmed = new Set<number>();
  const written = (): number => unconfirmed.values().next().value ?? next;
  const tasks = new Tasks();

  const read = async (at: number, length: number): Promise<Uint8Array> => {
    const { file } = sources.first;
    if (length > file.chunkSize) return readRange(run, file, at, length);
    const first = await run.from.carry(length, () => {
      throwIfAborted(run.signal);
      return sources.next().read(at, length);
    });
    if (first.length === length || first.length === 0) return first;
    // A server that gives less than was asked for will do so again.
    if (!appendsOnly) piece = Math.min(piece, Math.max(first.length, 4096));
    return Buffer.concat([first, await readRange(run, file, at + first.length, length - first.length)]);
  };
  const work = async (): Promise<void> => {
    while (next < size && complete && !tasks.failed) {
      const [at, length] = [next, Math.min(run.throttle.pieceOf(piece), size - next)];
      next += length;
      unconfirmed.add(at);
      await run.throttle.take(length, run.signal);
      const bytes = await read(at, length);
      if (bytes.length < length) complete = false;
      if (!complete) return;
      await writeRange(run, item, targets, at, bytes);
      unconfirmed.delete(at);
      hire();
      // A plug-in may keep what it is given.
      if (!appendsOnly) giveBack(bytes);
      if (Date.now() - lastCheckpoint < CHECKPOINT_MS) continue;
      lastCheckpoint = Date.now();
      checkpoint(written());
    }
  };

  const oneAtATime = appendsOnly || run.from.traits.appendsOnly;
  let workers = 0;
  const hire = (): void => {
    const window = Math.min(WINDOW, PER_CHANNEL * Math.max(sources.width, targets.width));
    const wanted = oneAtATime ? 1 : Math.min(MOST_PIECES, window / piece);
    for (; workers < wanted && next < size && !tasks.failed; workers++) tasks.add(work());
  };

  hire();
  await tasks.finish().catch((error: unknown) => {
    checkpoint(written());
    throw error;
  });
  return complete;
}
