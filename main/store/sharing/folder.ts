import { setMaxListeners } from 'node:events';
import type { FileEntry, FileProvider } from '../../../app/api/types/files';
import { hasCode, YonderError } from '../../../app/errors';
import { joinPath, parentPath } from '../../../app/files/paths';
import { counted, quoted } from '../../../app/text/printable';
import { LARGEST_FILE } from './object-file';

export const MOST_FILES = 20_000;

/** Whether an error is about the link, and not about one file. */
export function endsTheRound(error: unknown): boolean {
  return hasCode(error, 'cancelled', 'disconnected', 'timeout', 'protocol');
}

/** A folder on some connection. Names are relative to it. */
export class Folder {
  constructor(
    private readonly files: FileProvider,
    readonly path: string,
    readonly signal: AbortSignal,
  ) {
    // Many files are under way at once, and each listens.
    setMaxListeners(0, signal);
  }

  pathOf(name: string): string {
    return name === '' ? this.path : joinPath(this.path, name);
  }

  /** Undefined if the folder is not there. */
  async list(name = ''): Promise<FileEntry[] | undefined> {
    const entries: FileEntry[] = [];
    try {
      for await (const batch of this.files.list(this.pathOf(name), { signal: this.signal })) {
        for (const entry of batch) entries.push(entry);
        if (entries.length <= MOST_FILES) continue;
        throw new YonderError('too-large', `${quoted(this.pathOf(name))} has over ${counted(MOST_FILES, 'file')}.`);
      }
    } catch (error) {
      if (hasCode(error, 'not-found') && entries.length === 0) return undefined;
      throw error;
    }
    return entries;
  }

  read(name: string): Promise<Uint8Array> {
    return this.files.readFile(this.pathOf(name), { limit: LARGEST_FILE, signal: this.signal });
  }

  write(name: string, content: Uint8Array): Promise<void> {
    return this.files.writeFile(this.pathOf(name), content, { signal: this.signal });
  }

  rename(from: string, to: string): Promise<void> {
    return this.files.rename(this.pathOf(from), this.pathOf(to), { signal: this.signal });
  }

  /** What is gone already is fine. */
  async remove(name: string, signal = this.signal): Promise<void> {
    await this.files.remove(this.pathOf(name), { signal }).catch((error: unknown) => {
      if (!hasCode(error, 'not-found')) throw error;
    });
  }

  /** With its parents. What is there already is fine. */
  make(name = ''): Promise<void> {
    return this.makePath(this.pathOf(name), true);
  }

  private async makePath(path: string, withParents: boolean): Promise<void> {
    try {
      await this.files.makeFolder(path, { signal: this.signal });
    } catch (error) {
      if (hasCode(error, 'exists')) return;
      if (!withParents || !hasCode(error, 'not-found') || path === '/') throw error;
      await this.makePath(parentPath(path), true);
      await this.makePath(path, false);
    }
  }
}
