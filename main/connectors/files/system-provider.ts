import { abortable, onAbort } from '../../../app/abort';
import type { Cancellable } from '../../../app/api/types/common';
import type { FileEntry, FileProvider, ReadOptions } from '../../../app/api/types/files';
import { cancelled, throwIfAborted, YonderError } from '../../../app/errors';
import { baseName, isWithin, parentPath } from '../../../app/files/paths';
import { quoted } from '../../../app/text/printable';
import { entriesIn, entryAt } from './entries';
import type { FileSystem } from './file-system';
import { readFile } from './read-file';
import { explain, ignore, isRefusal, Refusal, unlessRefused } from './refusal';
import { blameDisk, spareName, withAftermath, writeFile } from './write-file';

const DEFAULT_READ_LIMIT = 64 * 1024 * 1024;
const LONGEST_PATH = 32_767;
const CLEAN_UP_MS = 2000;

/** Without a closing slash, which would make the system follow a link. */
export function checked(path: string): string {
  if (path.length > LONGEST_PATH) {
    throw new YonderError('invalid', `The path that starts with ${quoted(path.slice(0, 60))} is too long.`);
  }
  if (!path.startsWith('/')) throw new YonderError('invalid', `${quoted(path)} is not an absolute path.`);
  if (path.includes('\0')) throw new YonderError('invalid', `${quoted(path)} has a NUL, which no path can hold.`);
  return path.replace(/\/+/g, '/').replace(/(?<=.)\/$/s, '');
}

/** After an abort, a change gets a moment to clean up, or to report that it was already made. */
function abortableChange(work: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    let timer: NodeJS.Timeout | undefined;
    const stop = onAbort(signal, () => {
      timer = setTimeout(() => reject(cancelled()), CLEAN_UP_MS);
    });
    work.then(resolve, reject).finally(() => {
      stop();
      clearTimeout(timer);
    });
  });
}

export async function isTaken(system: FileSystem, path: string): Promise<boolean> {
  return (await unlessRefused(system.lstat(path))) !== undefined;
}

async function holds(system: FileSystem, folder: string, wanted: (name: string) => boolean): Promise<boolean> {
  for await (const batch of system.readFolder(folder)) {
    if (batch.some(({ name }) => wanted(name))) return true;
  }
  return false;
}

/** On a system that ignores case, `to` seems taken by the very file that is to be renamed. */
async function isRespelling(system: FileSystem, from: string, to: string): Promise<boolean> {
  if (parentPath(from) !== parentPath(to)) return false;
  if (from.normalize().toLowerCase() !== to.normalize().toLowerCase()) return false;
  return !(await holds(system, parentPath(to), (name) => name === baseName(to)));
}

async function respell(system: FileSystem, from: string, to: string): Promise<void> {
  const between = spareName(from, 'old');
  await system.rename(from, between);
  try {
    await system.rename(between, to);
  } catch (error) {
    await system.rename(between, from).catch(() => {
      throw withAftermath(error, `It is now named ${quoted(between)}`);
    });
    throw error;
  }
}

async function rename(system: FileSystem, from: string, to: string, signal?: AbortSignal): Promise<void> {
  const [source, taken] = await Promise.all([system.lstat(from), isTaken(system, to)]);
  throwIfAborted(signal);
  if (source.followedLink) throw new Refusal('unsupported', 'it is a link, and this server would rename its target');
  if (taken && (await isRespelling(system, from, to))) return respell(system, from, to);
  if (taken) throw new Refusal('exists');
  if (isWithin(to, from)) throw new Refusal('invalid', 'a folder cannot be moved into itself');
  try {
    await system.rename(from, to);
  } catch (error) {
    throw isRefusal(error) && (await isTaken(system, to)) ? new Refusal('exists') : await blameDisk(system, to, error);
  }
}

async function makeFolder(system: FileSystem, path: string): Promise<void> {
  try {
    await system.makeFolder(path);
  } catch (error) {
    if (isRefusal(error) && (await isTaken(system, path))) throw new Refusal('exists');
    throw await blameDisk(system, path, error);
  }
}

async function remove(system: FileSystem, path: string, signal?: AbortSignal): Promise<void> {
  const { kind, followedLink } = await system.lstat(path);
  const isFolder = kind === 'folder' && !followedLink;
  throwIfAborted(signal);
  try {
    await (isFolder ? system.removeFolder(path) : system.removeFile(path));
  } catch (error) {
    const vague = isFolder && isRefusal(error, 'failed', 'exists');
    if (vague && (await unlessRefused(holds(system, path, () => true)))) throw new Refusal('not-empty');
    throw await blameDisk(system, path, error, -1);
  }
}

export interface Lane {
  system: FileSystem;
  close(): void;
}

/** All that the providers on system calls have in common, so that they behave and speak alike. */
export abstract class SystemProvider implements FileProvider {
  /** One operation stays on one system from start to end. */
  abstract system(): Promise<FileSystem>;

  /** Further ways to the same files, for bulk data. There may be none. */
  async openLanes(): Promise<Lane[]> {
    return [];
  }

  abstract roots(options?: Cancellable): Promise<FileEntry[]>;

  home({ signal }: Cancellable = {}): Promise<string> {
    return abortable(
      this.attempt('find the home folder', signal, (system) => system.home()),
      signal,
    );
  }

  async *list(path: string, { signal }: Cancellable = {}): AsyncGenerator<FileEntry[]> {
    throwIfAborted(signal);
    const folder = checked(path);
    const system = await abortable(this.system(), signal);
    try {
      yield* entriesIn(system, folder, signal);
    } catch (error) {
      const found = isRefusal(error) && (await abortable(system.stat(folder).catch(ignore), signal));
      throw explain(found && found.kind !== 'folder' ? new Refusal('not-a-folder') : error, `list ${quoted(path)}`);
    }
  }

  stat(path: string, { signal }: Cancellable = {}): Promise<FileEntry> {
    const work = this.attempt(`look up ${quoted(path)}`, signal, (system) => entryAt(system, checked(path)));
    return abortable(work, signal);
  }

  readFile(path: string, { signal, limit = DEFAULT_READ_LIMIT }: ReadOptions = {}): Promise<Uint8Array> {
    const work = this.attempt(`read ${quoted(path)}`, signal, (system) =>
      readFile(system, checked(path), limit, signal),
    );
    return abortable(work, signal);
  }

  writeFile(path: string, content: Uint8Array, { signal }: Cancellable = {}): Promise<void> {
    return this.change(`write ${quoted(path)}`, signal, (system) => writeFile(system, checked(path), content, signal));
  }

  makeFolder(path: string, { signal }: Cancellable = {}): Promise<void> {
    return this.change(`create the folder ${quoted(path)}`, signal, (system) => makeFolder(system, checked(path)));
  }

  rename(from: string, to: string, { signal }: Cancellable = {}): Promise<void> {
    return this.change(`rename ${quoted(from)} to ${quoted(to)}`, signal, (system) =>
      rename(system, checked(from), checked(to), signal),
    );
  }

  remove(path: string, { signal }: Cancellable = {}): Promise<void> {
    return this.change(`delete ${quoted(path)}`, signal, (system) => remove(system, checked(path), signal));
  }

  private change(
    action: string,
    signal: AbortSignal | undefined,
    work: (system: FileSystem) => Promise<void>,
  ): Promise<void> {
    return abortableChange(this.attempt(action, signal, work), signal);
  }

  protected async attempt<T>(
    action: string,
    signal: AbortSignal | undefined,
    work: (system: FileSystem) => Promise<T>,
  ): Promise<T> {
    throwIfAborted(signal);
    const system = await abortable(this.system(), signal);
    try {
      return await work(system);
    } catch (error) {
      throw explain(error, action);
    }
  }
}
