import { type FileHandle, open, readdir, rename, stat, unlink } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { delay } from '../../app/abort';
import { YonderError } from '../../app/errors';
import { claimName, hasOwnerEnded, isClaimOn } from './claim-names';
import { systemCode } from './system-code';

const ABANDONED_MS = 10_000;
const HEARTBEAT_MS = 1000;
const PATIENCE_MS = 60_000;

const ignore = (): undefined => undefined;

/** The names of the other claims on `file`. Those that are abandoned are removed. */
async function rivalsOf(file: string, own: string): Promise<string[]> {
  const rivals: string[] = [];
  for (const name of await readdir(dirname(file))) {
    const path = join(dirname(file), name);
    if (!isClaimOn(basename(file), name) || path === own) continue;
    const touched = (await stat(path).catch(ignore))?.mtimeMs;
    if (touched === undefined) continue;
    const isSilent = Math.abs(Date.now() - touched) > ABANDONED_MS;
    const isAbandoned = isSilent || (await hasOwnerEnded(name));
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
    const deadline = Date.now() + PATIENCE_MS;
    for (let attempt = 1; ; attempt++) {
      const path = join(dirname(file), claimName(basename(file)));
      const claim = new Claim(file, path, await open(path, 'wx', 0o600));
      const [rival] = await rivalsOf(file, path).catch(async (error: unknown) => {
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
