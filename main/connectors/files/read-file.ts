import { throwIfAborted } from '../../../app/errors';
import { counted } from '../../../app/text/printable';
import type { FileSystem, OpenFile } from './file-system';
import { ignore, Refusal } from './refusal';

interface Chunk {
  length: number;
  bytes: Promise<Uint8Array>;
}

/** Enough to keep an SSH channel's window of 2 MiB full. */
export function chunksInFlight({ chunkSize }: OpenFile): number {
  return Math.min(128, Math.ceil((4 * 1024 * 1024) / chunkSize));
}

export function notRegular(): Refusal {
  return new Refusal('unsupported', 'it is a device, a pipe or a socket, not a regular file');
}

export function tooLarge(limit: number): Refusal {
  return new Refusal('too-large', `it is longer than the limit of ${counted(limit, 'byte')}`);
}

/** Shorter than `length` only at the end of the file. */
export async function readChunk(
  file: OpenFile,
  start: number,
  length: number,
  stop: () => boolean,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let done = 0; done < length && !stop(); ) {
    const part = await file.read(start + done, length - done);
    if (part.length === length) return part;
    if (part.length === 0) break;
    parts.push(part);
    done += part.length;
  }
  return Buffer.concat(parts);
}

/** `size` only says how far to read ahead. The file ends where a read says so. */
async function* chunksOf(file: OpenFile, size: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const window = chunksInFlight(file);
  const inFlight: Chunk[] = [];
  let [asked, ended] = [0, false];
  const ask = (): Chunk => {
    const length = asked < size ? Math.min(file.chunkSize, size - asked) : file.chunkSize;
    const bytes = readChunk(file, asked, length, () => ended || signal?.aborted === true);
    bytes.catch(ignore);
    asked += length;
    return { length, bytes };
  };
  try {
    for (;;) {
      while (asked <= size && inFlight.length < window) inFlight.push(ask());
      const next = inFlight.shift() ?? ask();
      const bytes = await next.bytes;
      throwIfAborted(signal);
      yield bytes;
      if (bytes.length < next.length) return;
    }
  } finally {
    ended = true;
  }
}

/** Reads only a bounded way ahead of the consumer. */
export async function* streamFile(
  system: FileSystem,
  path: string,
  limit: number,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  // Not at the same time as the open: opening a pipe would hang the server for good.
  const { kind, size } = await system.stat(path);
  if (kind === 'folder') throw new Refusal('is-a-folder');
  if (kind === 'special') throw notRegular();
  if (size > limit) throw tooLarge(limit);
  throwIfAborted(signal);
  const file = await system.open(path, 'read');
  try {
    let received = 0;
    for await (const chunk of chunksOf(file, size, signal)) {
      received += chunk.length;
      if (received > limit) throw tooLarge(limit);
      yield chunk;
    }
  } finally {
    file.close().catch(ignore);
  }
}

export async function readFile(
  system: FileSystem,
  path: string,
  limit: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of streamFile(system, path, limit, signal)) chunks.push(chunk);
  return Buffer.concat(chunks);
}
