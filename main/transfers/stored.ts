import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseVersioned } from '../../app/profiles/versioned-file';
import { ignore } from '../connectors/files/refusal';
import { claimName, hasOwnerEnded, isClaimOn } from '../store/claim-names';

const VERSION = 1;
const OWNER = 'owner';
const HEARTBEAT_MS = 10_000;
/** For an owner whose end cannot be seen, as after a restart of the machine. */
const ABANDONED_MS = 120_000;

/** The file is at all times the whole old or the whole new one. */
export async function saveVersioned(file: string, value: object): Promise<void> {
  const fresh = `${file}.${process.pid}.tmp`;
  await writeFile(fresh, JSON.stringify({ version: VERSION, ...value }), { mode: 0o600 });
  await rename(fresh, file);
}

/** Undefined if there is no such file. Throws for one that is damaged, or from a newer Yonder. */
export async function loadVersioned(file: string): Promise<Record<string, unknown> | undefined> {
  const text = await readFile(file, 'utf8').catch(ignore);
  return text === undefined ? undefined : parseVersioned(text, file);
}

async function isAbandoned(folder: string, name: string): Promise<boolean> {
  const touched = (await stat(join(folder, name)).catch(ignore))?.mtimeMs ?? 0;
  return Date.now() - touched > ABANDONED_MS || hasOwnerEnded(name);
}

/** The folder of one transfer. One process at a time holds it. */
export class TransferFolder {
  private readonly heartbeat: NodeJS.Timeout;
  private saving: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly folder: string,
    private readonly claim: string,
  ) {
    this.heartbeat = setInterval(() => utimes(claim, new Date(), new Date()).catch(ignore), HEARTBEAT_MS).unref();
  }

  /** Creates it if need be. Undefined if someone else holds it. */
  static async take(folder: string): Promise<TransferFolder | undefined> {
    const own = claimName(OWNER);
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(join(folder, own), '');
    const taken = new TransferFolder(folder, join(folder, own));
    for (const name of await readdir(folder)) {
      if (name === own || !isClaimOn(OWNER, name)) continue;
      if (!(await isAbandoned(folder, name))) return taken.release().then(ignore);
      await rm(join(folder, name), { force: true });
    }
    return taken;
  }

  get journalFile(): string {
    return join(this.folder, 'journal.jsonl');
  }

  /** False if another process took it while this one was suspended. */
  async isHeld(): Promise<boolean> {
    return (await stat(this.claim).catch(ignore)) !== undefined;
  }

  load(name: 'request' | 'progress'): Promise<Record<string, unknown> | undefined> {
    return loadVersioned(join(this.folder, `${name}.json`));
  }

  save(name: 'request' | 'progress', value: object): Promise<void> {
    const saved = this.saving.then(() => saveVersioned(join(this.folder, `${name}.json`), value));
    this.saving = saved.catch(ignore);
    return saved;
  }

  async release(): Promise<void> {
    clearInterval(this.heartbeat);
    await this.saving;
    await rm(this.claim, { force: true });
  }

  async remove(): Promise<void> {
    clearInterval(this.heartbeat);
    await this.saving;
    // Without these two, what a kill leaves of the folder is no transfer.
    for (const name of ['request.json', 'progress.json']) await rm(join(this.folder, name), { force: true });
    await rm(this.folder, { recursive: true, force: true });
  }
}
