// Small files of the data folder whose loss costs the user nothing but convenience.
import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { decodeText } from '../../app/text/decode';

async function readStored(path: string): Promise<{ version?: unknown } | null> {
  try {
    return JSON.parse(decodeText(await readFile(path), path));
  } catch {
    return null;
  }
}

/** A file that is missing, damaged or of another version gives nothing. */
export async function readConvenienceFile(path: string, version: number): Promise<unknown> {
  const stored = await readStored(path);
  return stored?.version === version ? stored : undefined;
}

/** Leaves a newer release's file alone. */
export async function writeConvenienceFile(path: string, version: number, content: object): Promise<void> {
  if (Number((await readStored(path))?.version) > version) return;
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeFileAtomic(path, JSON.stringify({ version, ...content }), { mode: 0o600 });
}
