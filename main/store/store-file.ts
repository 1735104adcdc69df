import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { ErrorCode } from '../../app/api/types/common';
import { hasCode, messageOf, YonderError } from '../../app/errors';
import type { Workspace } from '../../app/profiles/model';
import { decodeText } from '../../app/text/decode';
import { Claim } from './claim';
import { parseStore, peekAtNewerStore } from './store-format';
import { systemCode } from './system-code';

export const LARGEST_STORE = 64 * 1024 * 1024;

export type Reading =
  | { state: 'missing' }
  | { state: 'good'; bytes: Buffer; workspace: Workspace }
  | { state: 'damaged'; bytes: Buffer; problem: string }
  /** Newer or unreadable: it may be fine, so it is left alone. */
  | { state: 'refused'; error: YonderError; workspace?: Workspace };

const CAUSES: Record<string, [ErrorCode, string]> = {
  EACCES: ['denied', 'permission is denied'],
  EPERM: ['denied', 'permission is denied'],
  EROFS: ['denied', 'the disk is read-only'],
  ENOSPC: ['no-space', 'the disk is full'],
  EDQUOT: ['no-space', 'your disk quota is used up'],
  EFBIG: ['no-space', 'the system allows no file of that size'],
  EISDIR: ['is-a-folder', 'it is a folder'],
  ENOTDIR: ['not-a-folder', 'the data folder is not a folder'],
  EEXIST: ['not-a-folder', 'the data folder is not a folder'],
};

function explain(error: unknown, action: string): YonderError {
  if (error instanceof YonderError) return error;
  const [code, cause] = CAUSES[systemCode(error) ?? ''] ?? ['failed', messageOf(error)];
  return new YonderError(code, `Cannot ${action}: ${cause}.`, { cause: error });
}

async function read(path: string, known?: Reading): Promise<Reading> {
  let bytes: Buffer;
  try {
    if ((await stat(path)).size > LARGEST_STORE) throw new YonderError('too-large', `${path} is larger than 64 MiB.`);
    bytes = await readFile(path);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return { state: 'missing' };
    return { state: 'refused', error: explain(error, `read ${path}`) };
  }
  if (known?.state === 'good' && known.bytes.equals(bytes)) return known;
  try {
    return { state: 'good', bytes, workspace: parseStore(decodeText(bytes, path), path) };
  } catch (error) {
    if (hasCode(error, 'invalid')) return { state: 'damaged', bytes, problem: messageOf(error) };
    const workspace = hasCode(error, 'unsupported') ? peekAtNewerStore(decodeText(bytes, path)) : undefined;
    return { state: 'refused', error: explain(error, `read ${path}`), workspace };
  }
}

/** `store.json` and the files beside it. */
export class StoreFile {
  readonly path: string;
  private readonly backup: string;

  constructor(readonly folder: string) {
    this.path = join(folder, 'store.json');
    this.backup = join(folder, 'store.backup.json');
  }

  /** Gives `known` itself if the file still holds that. */
  read(known?: Reading): Promise<Reading> {
    return read(this.path, known);
  }

  async readBackup(): Promise<Workspace | undefined> {
    const reading = await read(this.backup);
    return reading.state === 'good' ? reading.workspace : undefined;
  }

  /** Changes whenever the file does. */
  async stamp(): Promise<string> {
    const found = await stat(this.path).catch(() => undefined);
    return found ? `${found.ino} ${found.size} ${found.mtimeMs} ${found.ctimeMs}` : '';
  }

  claim(): Promise<Claim> {
    return this.saving(async () => {
      await mkdir(this.folder, { recursive: true, mode: 0o700 });
      // A store.json that is a link stays one.
      return Claim.take(await realpath(this.path).catch(() => this.path));
    });
  }

  /** `damaged` is what the file holds now, and is set aside first. */
  write(claim: Claim, text: string, damaged?: Buffer): Promise<void> {
    return this.saving(async () => {
      if (damaged) {
        const digest = createHash('sha256').update(damaged).digest('hex').slice(0, 12);
        await writeFileAtomic(join(this.folder, `store.damaged-${digest}.json`), damaged, { mode: 0o600 });
      }
      // Claimed while the store still is, so that backups are written in the order of the changes.
      const backup = await Claim.take(this.backup);
      try {
        await claim.commit(text);
        // The change is saved, with or without its backup.
        await backup.commit(text).catch(() => undefined);
      } finally {
        await backup.release();
      }
    });
  }

  /** Each file that was set aside is named, with what is wrong with it, for as long as it is there. */
  async setAsideProblems(): Promise<string[]> {
    const names = await readdir(this.folder).catch(() => []);
    const problems: string[] = [];
    for (const name of names.filter((found) => /^store\.damaged-\w+\.json$/.test(found))) {
      const path = join(this.folder, name);
      const reading = await read(path);
      const fault = reading.state === 'damaged' ? reading.problem : `${path} was damaged.`;
      const advice = 'Repair it and move it to store.json, or delete it if you miss nothing.';
      problems.push(`${fault} It was set aside, and Yonder went on from its backup, if it had one. ${advice}`);
    }
    return problems;
  }

  private saving<T>(work: () => Promise<T>): Promise<T> {
    return work().catch((error: unknown) => {
      throw explain(error, `save ${this.path}`);
    });
  }
}
