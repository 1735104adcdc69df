import { createHash, randomBytes } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { systemCode } from './system-code';

const CLAIM_NAME = /^(.+)\.([0-9a-f]{8})-(\d{1,9})-[0-9a-f]+\.lock$/;

/** Equal for processes that can see each other's ids, which those of two containers can't. */
function processSpace(): string {
  const hash = createHash('sha256').update(hostname());
  try {
    hash.update(readlinkSync('/proc/self/ns/pid'));
  } catch {
    // Only Linux has it.
  }
  return hash.digest('hex').slice(0, 8);
}

/** A file name that is never used twice, and tells which process made it. */
export function claimName(subject: string): string {
  return `${subject}.${processSpace()}-${process.pid}-${randomBytes(6).toString('hex')}.lock`;
}

export function isClaimOn(subject: string, name: string): boolean {
  return CLAIM_NAME.exec(name)?.[1] === subject;
}

/** False where it can't be told, as for a process of another machine. */
export async function hasOwnerEnded(name: string): Promise<boolean> {
  const [, , space, pid] = CLAIM_NAME.exec(name) ?? [];
  if (space !== processSpace()) return false;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    return systemCode(error) === 'ESRCH';
  }
  // A killed process stays, as a zombie, until its parent asks for it.
  return /\) Z [^)]*$/.test(await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => ''));
}
