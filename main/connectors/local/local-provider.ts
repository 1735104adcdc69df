import type { Cancellable } from '../../../app/api/types/common';
import type { FileEntry } from '../../../app/api/types/files';
import { throwIfAborted } from '../../../app/errors';
import type { FileSystem } from '../files/file-system';
import { ignore } from '../files/refusal';
import { SystemProvider } from '../files/system-provider';
import { LocalSystem } from './local-system';

/** The files of this machine. */
export class LocalProvider extends SystemProvider {
  private readonly local = new LocalSystem();

  async roots(options: Cancellable = {}): Promise<FileEntry[]> {
    if (process.platform !== 'win32') return [await this.stat('/', options)];
    const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
    const drives = await Promise.all(letters.map((letter) => this.stat(`/${letter}:`, options).catch(ignore)));
    throwIfAborted(options.signal);
    return drives.filter((drive) => drive !== undefined);
  }

  override async *list(path: string, options?: Cancellable): AsyncGenerator<FileEntry[]> {
    if (process.platform === 'win32' && path === '/') yield await this.roots(options);
    else yield* super.list(path, options);
  }

  async system(): Promise<FileSystem> {
    return this.local;
  }
}
