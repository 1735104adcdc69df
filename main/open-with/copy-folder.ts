// A copy on disk: FOLDER/copy.json says where it came from, and FOLDER/file/ holds it and what its program adds.
import { createHash } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import * as z from 'zod';
import { baseName } from '../../app/files/paths';
import { FORMAT_VERSION, parseVersioned } from '../../app/profiles/versioned-file';
import { decodeText } from '../../app/text/decode';
import { safeName } from './names';

const FILE = 'copy.json';

const recordSchema = z.object({
  place: z.object({ connection: z.string(), path: z.string() }),
  /** The digest of what the host had when the two were last equal. */
  base: z.string(),
  /** The Yonder that watches it. Several can share a data folder. */
  owner: z.object({ pid: z.number().int().positive(), since: z.number() }).optional(),
});

export type CopyRecord = z.infer<typeof recordSchema>;

export function digestOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function fileIn(folder: string, { place }: CopyRecord): string {
  return join(folder, 'file', safeName(baseName(place.path)));
}

/** Undefined if it is missing, damaged or newer. */
export async function readRecord(folder: string): Promise<CopyRecord | undefined> {
  try {
    return recordSchema.parse(parseVersioned(decodeText(await readFile(join(folder, FILE)), FILE), FILE));
  } catch {
    return undefined;
  }
}

export function writeRecord(folder: string, record: CopyRecord): Promise<void> {
  return writeFileAtomic(join(folder, FILE), JSON.stringify({ version: FORMAT_VERSION, ...record }), { mode: 0o600 });
}

/** Windows refuses while a program holds the file. The next start then tries again. */
export function removeFolder(folder: string): Promise<void> {
  const options = { recursive: true, force: true };
  return rm(join(folder, 'file'), options)
    .then(() => rm(folder, options))
    .catch(() => {});
}

export function isWatchedElsewhere({ owner }: CopyRecord): boolean {
  if (!owner || owner.pid === process.pid || owner.since < Date.now() - uptime() * 1000) return false;
  try {
    return process.kill(owner.pid, 0);
  } catch {
    return false;
  }
}
