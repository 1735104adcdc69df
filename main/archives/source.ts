// Bytes that can be read at any place.

import { Readable, type Transform } from 'node:stream';
import { asBuffer } from '../connectors/files/buffers';
import type { FileSystem } from '../connectors/files/file-system';
import { notRegular, readChunk } from '../connectors/files/read-file';
import { ignore, Refusal } from '../connectors/files/refusal';

const PIECE = 1024 * 1024;
const PIECES_AHEAD = 4;
const LEAST_AHEAD = 64 * 1024;
const LINGER_MS = 500;

export interface Source {
  /** Shorter than `length` only at the end. The caller must not change the bytes. */
  read(start: number, length: number): Promise<Uint8Array>;
  /** Lets go of what it holds. It can still be read after that. */
  release(): void;
}

export function memorySource(bytes: Uint8Array): Source {
  return { read: async (start, length) => bytes.subarray(start, start + length), release: ignore };
}

/** The file stays open while reads follow each other. */
export function fileSource(systemOf: () => Promise<FileSystem>, path: string, size: number): Source {
  const open = async () => {
    const system = await systemOf();
    // A pipe has no size, and opening one would hang the server.
    if (size === 0 && (await system.stat(path)).kind === 'special') throw notRegular();
    return { file: await system.open(path, 'read'), oneAtATime: (await system.traits()).appendsOnly };
  };
  let opening: ReturnType<typeof open> | undefined;
  let timer: NodeJS.Timeout | undefined;
  let last: Promise<unknown> = Promise.resolve();
  let reading = 0;
  const release = (): void => {
    if (reading > 0) return;
    opening?.then(({ file }) => file.close()).catch(ignore);
    opening = undefined;
  };
  return {
    release,
    async read(start, length) {
      clearTimeout(timer);
      reading++;
      let linger = 0;
      try {
        opening ??= open();
        const { file, oneAtATime } = await opening;
        const parts: Promise<Uint8Array>[] = [];
        for (let at = start, end = Math.min(size, start + length); at < end; at += file.chunkSize) {
          const read = (): Promise<Uint8Array> => readChunk(file, at, Math.min(file.chunkSize, end - at), () => false);
          const part = oneAtATime ? last.then(read) : read();
          last = part.then(ignore, ignore);
          parts.push(part);
        }
        const bytes = Buffer.concat(await Promise.all(parts));
        linger = LINGER_MS;
        return bytes;
      } finally {
        reading--;
        clearTimeout(timer);
        if (linger > 0) timer = setTimeout(release, linger).unref();
        else release();
      }
    },
  };
}

/** For small reads that go forward. It reads further ahead for as long as nothing is skipped. */
export function readingAhead(source: Source, least = LEAST_AHEAD): Source {
  let held = { start: 0, end: 0, bytes: Promise.resolve<Uint8Array>(Buffer.alloc(0)) };
  return {
    release: () => source.release(),
    async read(start, length) {
      if (length >= PIECE) return source.read(start, length);
      if (start < held.start || start + length > held.end) {
        const follows = start >= held.start && start <= held.end + least;
        const ahead = follows ? Math.min(2 * (held.end - held.start), PIECE * PIECES_AHEAD) : 0;
        const wanted = Math.max(length, least, ahead);
        held = { start, end: start + wanted, bytes: source.read(start, wanted) };
      }
      const from = start - held.start;
      return (await held.bytes).subarray(from, from + length);
    },
  };
}

export async function readExactly(source: Source, start: number, length: number): Promise<Buffer> {
  const bytes = await source.read(start, length);
  if (bytes.length < length) throw new Refusal('invalid', 'the archive is damaged (it ends too early)');
  return asBuffer(bytes);
}

export async function* piecesOf(source: Source, start: number, length: number): AsyncGenerator<Uint8Array> {
  const asked: Promise<Uint8Array>[] = [];
  for (let at = 0; at < length || asked.length > 0; ) {
    for (; at < length && asked.length < PIECES_AHEAD; at += PIECE) {
      const piece = readExactly(source, start + at, Math.min(PIECE, length - at));
      piece.catch(ignore);
      asked.push(piece);
    }
    yield await (asked.shift() as Promise<Uint8Array>);
  }
}

export async function* inflated(chunks: AsyncIterable<Uint8Array>, zlib: Transform): AsyncGenerator<Uint8Array> {
  const input = Readable.from(chunks, { highWaterMark: 1 });
  input.on('error', (error) => zlib.destroy(error));
  try {
    yield* input.pipe(zlib);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith('Z_') ? new Refusal('invalid', `the archive is damaged (${message})`) : error;
  } finally {
    input.destroy();
  }
}
