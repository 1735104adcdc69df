import { posix } from 'node:path';
import type { FileEntry, Files, Remote } from '../../app/api';
import { codeOf, quote, refusal, unless } from '../shared/refusal';
import type { Place } from './errors';

/** A file or folder on a connection. */
export type Located = Pick<Remote, 'files'> & { connection: { name: string }; path: string };

const MOST_LINKS = 40;

/** `path` from `folder`, if it is that folder or inside it. */
export function pathInside(folder: string, path: string): string | undefined {
  if (path === folder) return '';
  const prefix = folder.endsWith('/') ? folder : `${folder}/`;
  return path.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}

/** A folder that no path of a template leads out of, by `..` or by a link. Paths are from the folder. */
export class Folder {
  readonly files: Files;
  readonly path: string;
  private trusted?: string;
  private readonly entries = new Map<string, Promise<FileEntry | undefined>>();

  /** `noun` is as in "the target folder". */
  constructor(
    readonly located: Located,
    private readonly noun: string,
    readonly signal: AbortSignal,
  ) {
    this.files = located.files;
    this.path = located.path;
  }

  /** Without `.`, `..` and a first `/`. A `\` counts as `/`, as it does on Windows. */
  normalize(path: string): string {
    if (/\p{Cc}/u.test(path)) throw refusal('invalid', `The path ${quote(path)} has a control character.`);
    const normal = posix.normalize(`./${path.replaceAll('\\', '/')}/`);
    if (/(^|\/)\.\.[ .]*\//.test(normal)) throw this.outside(path);
    return normal === './' ? '' : normal.slice(0, -1);
  }

  /** The user has chosen this file, so it may be a link to anywhere. */
  trust(name: string): void {
    this.trusted = name;
  }

  placeOf(path: string): Place {
    return { connection: this.located.connection.name, path: posix.join(this.path, path) };
  }

  /** Follows links. `path` is absolute, and `entry` is what was there when it was first asked for. */
  async find(given: string): Promise<{ path: string; entry?: FileEntry }> {
    const normal = this.normalize(given);
    const direct = posix.join(this.path, normal);
    if (this.path === '/' || normal === this.trusted) return { path: direct, entry: await this.stat(direct) };
    const left = normal.split('/');
    let [path, links] = [this.path, 0];
    let entry = await this.stat(path);
    for (let name = left.shift(); name !== undefined; name = left.shift()) {
      if (name === '' || name === '.') continue;
      if (name === '..' && path === this.path) throw this.outside(given);
      if (entry?.type === 'file') throw refusal('not-a-folder', `${quote(path)} is a file, not a folder.`);
      const next = posix.join(path, name);
      const found = entry || name === '..' ? await this.stat(next) : undefined;
      if (found?.link === undefined || next === this.path) {
        [path, entry] = [next, found];
        continue;
      }
      const link = found.link.replaceAll('\\', '/');
      const isAbsolute = /^(\/|[A-Za-z]:)/.test(link);
      const rest = isAbsolute ? pathInside(this.path, link.replace(/^(?!\/)/, '/')) : link;
      if (rest === undefined) throw this.outside(given);
      if (++links > MOST_LINKS) throw refusal('invalid', `The links at ${quote(given)} lead in a circle.`);
      if (isAbsolute) [path, entry] = [this.path, await this.stat(this.path)];
      left.unshift(...rest.split('/'));
    }
    return { path, entry };
  }

  async has(path: string): Promise<boolean> {
    return (await this.find(path).catch(unless('not-a-folder')))?.entry !== undefined;
  }

  async read(given: string, limit: number): Promise<Uint8Array> {
    const { path, entry } = await this.find(given);
    if (!entry) throw refusal('not-found', `There is no file ${quote(path)}.`);
    if (entry.type === 'folder') throw refusal('is-a-folder', `${quote(path)} is a folder, not a file.`);
    return this.files.readFile(path, { limit, signal: this.signal });
  }

  async list(path: string): Promise<FileEntry[]> {
    const entries = await this.files.list((await this.find(path)).path, { signal: this.signal });
    return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  private stat(path: string): Promise<FileEntry | undefined> {
    const entry =
      this.entries.get(path) ??
      this.files.stat(path, { signal: this.signal }).catch((error: unknown) => {
        if (codeOf(error) !== 'not-found' && codeOf(error) !== 'not-a-folder') throw error;
        return undefined;
      });
    this.entries.set(path, entry);
    return entry;
  }

  private outside(path: string): Error {
    return refusal('denied', `${quote(path)} leads out of ${this.noun}, ${quote(this.path)}.`);
  }
}
