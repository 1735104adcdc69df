import { throwIfAborted } from '../../app/errors';
import type { FileSystem, OpenFile, Stamp } from '../connectors/files/file-system';
import { chunksInFlight } from '../connectors/files/read-file';
import { ignore, unlessRefused } from '../connectors/files/refusal';
import { blameDisk, closing, spareName } from '../connectors/files/write-file';

export interface Writing {
  system: FileSystem;
  path: string;
  /** Something has the name, and may go. */
  replaces: boolean;
  signal: AbortSignal;
}

/** Few large writes, as each is a round trip. */
async function* cut(chunks: AsyncIterable<Uint8Array> | Uint8Array[], size: number): AsyncGenerator<Uint8Array> {
  let held: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    length += chunk.length;
    if (length < size) continue;
    let rest = Buffer.concat(held);
    for (; rest.length >= size; rest = rest.subarray(size)) yield rest.subarray(0, size);
    [held, length] = [[rest], rest.length];
  }
  if (length > 0) yield Buffer.concat(held);
}

async function fill(
  { system, signal }: Writing,
  file: OpenFile,
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
): Promise<void> {
  const most = (await system.traits()).appendsOnly ? 1 : chunksInFlight(file);
  const writes: Promise<void>[] = [];
  let position = 0;
  try {
    for await (const chunk of cut(chunks, file.chunkSize)) {
      if (writes.length >= most) await writes.shift();
      throwIfAborted(signal);
      const write = file.write(position, chunk);
      write.catch(ignore);
      writes.push(write);
      position += chunk.length;
    }
    await Promise.all(writes);
  } finally {
    await Promise.allSettled(writes);
  }
}

/** Has `make` create it under a spare name, so that `path` shows all of it or nothing, and no link is written through. */
export async function putWhole(writing: Writing, make: (part: string) => Promise<void>): Promise<void> {
  const { system, path, replaces, signal } = writing;
  const part = spareName(path, 'part');
  try {
    await make(part);
    throwIfAborted(signal);
    if (!replaces) return await system.place(part, path);
    if (await system.replace(part, path)) return;
    const aside = spareName(path, 'old');
    await system.rename(path, aside);
    await system.rename(part, path).catch(async (error: unknown) => {
      await system.rename(aside, path);
      throw error;
    });
    await system.removeFile(aside);
  } catch (error) {
    const cause = await blameDisk(system, path, error);
    await system.removeFile(part).catch(ignore);
    throw cause;
  }
}

export function writeWhole(
  writing: Writing,
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
  stamp?: Stamp,
): Promise<void> {
  return putWhole(writing, async (part) => {
    const file = await writing.system.open(part, 'create', (stamp?.mode ?? 0o666) | 0o600);
    await closing(file, async () => {
      await fill(writing, file, chunks);
      if (stamp) await unlessRefused(file.stamp(stamp));
      if (writing.replaces) await file.sync();
    });
  });
}
