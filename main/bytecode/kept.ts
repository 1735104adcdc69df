// V8 checks neither that bytecode is whole nor that its source is the same, so a digest of both is kept with it.
import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { readIfThere } from './bundle';

const DIGEST_BYTES = 32;

const digestOf = (source: Buffer, bytecode: Buffer): Buffer =>
  createHash('sha256').update(source).update(bytecode).digest();

export function readBytecode(file: string, source: Buffer): Buffer | undefined {
  const kept = readIfThere(file);
  if (!kept) return undefined;
  const bytecode = kept.subarray(DIGEST_BYTES);
  return digestOf(source, bytecode).equals(kept.subarray(0, DIGEST_BYTES)) ? bytecode : undefined;
}

/** Never fails: without the file, the next start is only slower. */
export async function keepBytecode(file: string, source: Buffer, bytecode: Buffer): Promise<void> {
  await writeFile(file, [digestOf(source, bytecode), bytecode], { mode: 0o600 }).catch(() => {});
}
