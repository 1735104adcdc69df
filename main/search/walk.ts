// The route through the file provider.

import { throwIfAborted } from '../../app/errors';
import { joinPath, needsHome, resolvePath } from '../../app/files/paths';
import { asBuffer } from '../connectors/files/buffers';
import type { FileSystem, Listed, OpenFile } from '../connectors/files/file-system';
import { systemOf } from '../connectors/files/plugin-system';
import { notRegular, readChunk } from '../connectors/files/read-file';
import { ignore, Refusal, unlessRefused } from '../connectors/files/refusal';
import { mayBeCrowded, Tasks } from '../transfers/gate';
import type { Facts, Sieve } from './sieve';
import type { Site } from './site';

/** Ends a loop that the host does not show as a link. */
const DEEPEST = 500;
const FIRST_CHUNK = 32 * 1024;
const LARGEST_CHUNK = 256 * 1024;
const READ_AHEAD = 2 * 1024 * 1024;

/** The walk waits for it. */
export type OnFile = (path: string, facts: Facts) => void | Promise<void>;

export async function absolutePath({ provider, signal }: Site, typed: string): Promise<string> {
  return resolvePath(typed, needsHome(typed) ? await provider.home({ signal }) : '/');
}

async function listAll(system: FileSystem, folder: string, signal: AbortSignal): Promise<Listed[]> {
  const batches: Listed[][] = [];
  for await (const batch of system.readFolder(folder, signal)) batches.push(batch);
  return batches.flat();
}

/** The regular files at or below `start`, which lies in `root`. Only a link that is `start` itself is followed. */
export async function walk(site: Site, sieve: Sieve, root: string, start: string, onFile: OnFile): Promise<void> {
  const { signal, gates } = site;
  const system = await systemOf(site.provider, signal);
  const tasks = new Tasks();
  const visit = async (folder: string, depth: number): Promise<void> => {
    throwIfAborted(signal);
    if (depth > DEEPEST) throw new Refusal('too-large', `it lies more than ${DEEPEST} folders deep`);
    for (const { name, attributes } of await mayBeCrowded(listAll(system, folder, signal))) {
      const path = joinPath(folder, name);
      if (attributes.followedLink) continue;
      if (attributes.kind === 'folder' && sieve.enters(path)) enter(path, depth + 1);
      else if (attributes.kind === 'file' && sieve.takes(root, path, attributes)) await onFile(path, attributes);
    }
  };
  const enter = (folder: string, depth: number): void =>
    tasks.add(site.attempt(folder, () => gates.folders.run(() => visit(folder, depth))));

  const attributes = await system.stat(start);
  if (attributes.kind === 'special') throw notRegular();
  if (attributes.kind !== 'folder' && sieve.takes(root, start, attributes)) await onFile(start, attributes);
  if (attributes.kind === 'folder' && (start === root || sieve.enters(start))) enter(start, 0);
  await tasks.finish();
}

/** The regular files among an archive's entries. Only the provider lists the archive itself as a folder. */
export async function walkArchive(site: Site, sieve: Sieve, archive: string, onFile: OnFile): Promise<void> {
  for await (const batch of site.provider.list(archive, { signal: site.signal })) {
    for (const { path, link } of batch)
      if (link === undefined) await site.attempt(path, () => walk(site, sieve, archive, path, onFile));
  }
}

export interface Reading {
  /** The first 32 KiB. */
  start: Buffer;
  size: number;
  /** `start`, and then the rest. */
  chunks(): AsyncGenerator<Buffer>;
}

async function read(file: OpenFile, position: number, length: number, signal: AbortSignal): Promise<Buffer> {
  const bytes = await readChunk(file, position, length, () => signal.aborted);
  throwIfAborted(signal);
  return asBuffer(bytes);
}

/** `size` only says how far to read ahead. The file ends where a read says so. */
async function* restOf(file: OpenFile, from: number, size: number, signal: AbortSignal): AsyncGenerator<Buffer> {
  const length = Math.min(file.chunkSize, LARGEST_CHUNK);
  const ahead: Promise<Buffer>[] = [];
  for (let asked = from; ; ) {
    while (ahead.length === 0 || (asked < size && ahead.length * length < READ_AHEAD)) {
      const chunk = read(file, asked, length, signal);
      chunk.catch(ignore);
      ahead.push(chunk);
      asked += length;
    }
    const chunk = (await ahead.shift()) ?? Buffer.alloc(0);
    yield chunk;
    if (chunk.length < length) return;
  }
}

/** What reading a file holds in memory. */
export function bufferFor(size: number): number {
  return Math.min(size, READ_AHEAD);
}

/** Reads no more than the start until `use` asks for it. */
export async function reading(
  { provider, signal }: Site,
  path: string,
  knownSize: number | undefined,
  use: (reading: Reading) => Promise<void>,
): Promise<void> {
  throwIfAborted(signal);
  const file = await mayBeCrowded((await systemOf(provider, signal)).open(path, 'read'));
  try {
    // Asking for the end at the same time saves a small file a round trip.
    const first = knownSize && knownSize < FIRST_CHUNK ? knownSize : FIRST_CHUNK;
    const [head, more, size] = await Promise.all([
      read(file, 0, first, signal),
      first < FIRST_CHUNK ? read(file, first, FIRST_CHUNK - first, signal) : Buffer.alloc(0),
      knownSize ?? unlessRefused(file.stat()).then((attributes) => attributes?.size ?? 0),
    ]);
    const start = head.length === first ? Buffer.concat([head, more]) : head;
    async function* chunks(): AsyncGenerator<Buffer> {
      yield start;
      if (start.length === FIRST_CHUNK) yield* restOf(file, FIRST_CHUNK, size, signal);
    }
    await use({ start, size, chunks });
  } finally {
    file.close().catch(ignore);
  }
}
