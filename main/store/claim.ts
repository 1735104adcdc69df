import { createHash, randomBytes } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { type FileHandle, open, readdir, readFile, rename, stat, unlink } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { delay } from '../../app/abort';
import { YonderError } from '../../app/errors';

const ABANDONED_MS = 10_000;
const HEARTBEAT_MS = 1000;
const PATIENCE_MS = 60_000;
const CLAIM_NAME = /^(.+)\.([0-9a-f]{8})-(\d+)-[0-9a-f]+\.lock$/;

export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

const ignore = (): undefined => undefined;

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

async function hasEnded(pid: number): Promise<boolean> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'ESRCH';
  }
  // A killed process stays, as a zombie, until its parent asks for it.
  return /\) Z [^)]*$/.test((await readFile(`/proc/${pid}/stat`, 'utf8').catch(ignore)) ?? '');
}

/** The names of the other claims on `file`. Those that are abandoned are removed. */
async function rivalsOf(file: string, own: string, space: string): Promise<string[]> {
  const rivals: string[] = [];
  for (const name of await readdir(dirname(file))) {
    const [, claimed, itsSpace, pid] = CLAIM_NAME.exec(name) ?? [];
    const path = join(dirname(file), name);
    if (claimed !== basename(file) || path === own) continue;
    const touched = (await stat(path).catch(ignore))?.mtimeMs;
    if (touched === undefined) continue;
    const isSilent = Math.abs(Date.now() - touched) > ABANDONED_MS;
    const isAbandoned = isSilent || (itsSpace === space && (await hasEnded(Number(pid))));
    const isGone = isAbandoned && (await unlink(path).then(() => true, ignore));
    if (!isGone) rivals.push(name);
  }
  return rivals;
}

/** Windows refuses for a moment while another program reads the file. */
async function replace(from: string, to: string): Promise<void> {
  for (let tries = process.platform === 'win32' ? 40 : 1; ; tries--) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (tries === 1 || !['EPERM', 'EBUSY', 'EACCES'].includes(systemCode(error) ?? '')) throw error;
      await delay(50);
    }
  }
}

async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/**
 * The sole right to replace a file. Each writer makes a claim file of its own, and has the right if it then sees
 * no other. The new content goes into that same file, which is renamed into place. So a writer that stalled and
 * lost its claim can't write any more, and clearing an abandoned claim can't remove anyone else's.
 */
export class Claim {
  private readonly heartbeat: NodeJS.Timeout;

  private constructor(
    private readonly file: string,
    private readonly path: string,
    private readonly handle: FileHandle,
  ) {
    this.heartbeat = setInterval(() => handle.utimes(new Date(), new Date()).catch(ignore), HEARTBEAT_MS).unref();
  }

  static async take(file: string): Promise<Claim> {
    const space = processSpace();
    const deadline = Date.now() + PATIENCE_MS;
    for (let attempt = 1; ; attempt++) {
      const path = `${file}.${space}-${process.pid}-${randomBytes(6).toString('hex')}.lock`;
      const claim = new Claim(file, path, await open(path, 'wx', 0o600));
      const [rival] = await rivalsOf(file, path, space).catch(async (error: unknown) => {
        await claim.release();
        throw error;
      });
      if (!rival) return claim;
      await claim.release();
      if (Date.now() > deadline) {
        throw new YonderError('timeout', `Another Yonder keeps ${file} locked (${rival}). Close it and try again.`);
      }
      await delay(Math.random() * Math.min(attempt * 5, 100));
    }
  }

  /** The file is at all times the whole old or the whole new one. */
  async commit(text: string): Promise<void> {
    await this.handle.writeFile(text);
    await this.handle.sync();
    await this.handle.close();
    await replace(this.path, this.file).catch((error: unknown) => {
      if (systemCode(error) !== 'ENOENT') throw error;
      throw new YonderError('conflict', `Saving ${this.file} took too long, and nothing was changed. Try again.`);
    });
    // Not every system can sync a folder.
    await syncFolder(dirname(this.file)).catch(ignore);
  }

  async release(): Promise<void> {
    clearInterval(this.heartbeat);
    await this.handle.close().catch(ignore);
    await unlink(this.path).catch(ignore);
  }
}
