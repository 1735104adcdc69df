import { throwIfAborted } from '../../app/errors';
import type { FileSystem, OpenFile } from '../connectors/files/file-system';
import { chunksInFlight, notRegular, readChunk } from '../connectors/files/read-file';
import { ignore, Refusal, unlessRefused } from '../connectors/files/refusal';

export interface Access {
  reads: boolean;
  writes: boolean;
  creates: boolean;
  empties: boolean;
  appends: boolean;
}

/** The bytes behind a handle. */
export interface Storage {
  stat(): Promise<{ size: number; modified: number }>;
  /** Shorter than `length` only at the end of the file. */
  read(position: number, length: number): Promise<Uint8Array>;
  write(position: number, bytes: Uint8Array): Promise<void>;
  truncate(size: number): Promise<void>;
  flush(): Promise<void>;
  close(): Promise<void>;
}

/** The next chunks of a range, as many as may be in flight, each as its offset in the range and its length. */
function nextChunks(file: OpenFile, done: number, total: number): [offset: number, length: number][] {
  const count = Math.min(chunksInFlight(file), Math.ceil((total - done) / file.chunkSize));
  return Array.from({ length: count }, (_, index) => {
    const offset = done + index * file.chunkSize;
    return [offset, Math.min(file.chunkSize, total - offset)];
  });
}

async function readRange(file: OpenFile, start: number, total: number, signal?: AbortSignal): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (let done = 0; done < total; ) {
    const chunks = nextChunks(file, done, total);
    const read = await Promise.all(chunks.map(([at, length]) => readChunk(file, start + at, length, () => false)));
    throwIfAborted(signal);
    for (const [index, part] of read.entries()) {
      parts.push(part);
      done += part.length;
      if (part.length !== chunks[index]?.[1]) return Buffer.concat(parts);
    }
  }
  return Buffer.concat(parts);
}

async function writeRange(file: OpenFile, start: number, bytes: Uint8Array, signal?: AbortSignal): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    throwIfAborted(signal);
    const chunks = nextChunks(file, done, bytes.length);
    await Promise.all(chunks.map(([at, length]) => file.write(start + at, bytes.subarray(at, at + length))));
    for (const [, length] of chunks) done += length;
  }
}

async function openToWrite(system: FileSystem, path: string, exists: boolean): Promise<OpenFile> {
  // Another program may have created it since it was looked up.
  if (!exists)
    return system.open(path, 'create').catch((error) => system.open(path, 'update').catch(() => Promise.reject(error)));
  return system.open(path, 'update');
}

/** On the local disk or SFTP. Nothing is held back, and the handle stays with its file when that is renamed. */
export async function systemStorage(
  system: FileSystem,
  path: string,
  access: Access,
  signal?: AbortSignal,
): Promise<Storage> {
  // Not at the same time as the open: opening a pipe would hang the server for good.
  const found = await (access.creates ? unlessRefused(system.stat(path), 'not-found') : system.stat(path));
  if (found?.kind === 'folder') throw new Refusal('is-a-folder');
  if (found?.kind === 'special') throw notRegular();
  throwIfAborted(signal);
  const main = await (access.writes ? openToWrite(system, path, found !== undefined) : system.open(path, 'read'));
  let reader = main;
  try {
    if (access.writes && access.reads) reader = await system.open(path, 'read');
    if (access.empties && found) await main.truncate(0);
  } catch (error) {
    for (const file of new Set([main, reader])) file.close().catch(ignore);
    throw error;
  }
  return {
    stat: () => main.stat(),
    read: (position, length) => readRange(reader, position, length, signal),
    write: (position, bytes) => writeRange(main, position, bytes, signal),
    truncate: (size) => main.truncate(size),
    flush: async () => {},
    close: async () => void (await Promise.all([...new Set([main, reader])].map((file) => file.close()))),
  };
}
