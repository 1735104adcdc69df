import type { FileEntry } from '../../app/api/types/files';
import { baseName, joinPath, parentPath } from '../../app/files/paths';
import { EVERYTHING, type FileFilter } from '../../app/filters/file-filter';
import { compileFileFilter, type FileMatcher } from '../../app/filters/match';
import { compileGenericName } from '../../app/patterns/generic-name';

export interface Facts {
  size: number;
  modified: number;
}

/** A search of `/` leaves these out: what they hold is made up as it is read, and some of it never ends. */
export const KERNEL_FOLDERS = ['/proc', '/sys', '/dev'];
const UNKNOWN: Facts = { size: Number.NaN, modified: Number.NaN };

function entryOf(type: FileEntry['type'], path: string, { size, modified }: Facts): FileEntry {
  return { type, path, name: baseName(path), size, modified, mode: 0, readable: true, writable: false };
}

/** Which files below one folder are searched: those that its filter shows at any depth, and that the names allow. */
export class Sieve {
  readonly included: string[];
  readonly excluded: string[];
  /** No subfolder is entered. */
  readonly isFlat: boolean;
  /** The filter asks for a size or an age. */
  readonly needsFacts: boolean;
  private readonly matcher: FileMatcher;
  private readonly leftOut: FileMatcher;
  private readonly wanted: ((name: string) => boolean)[];

  constructor(
    names: string[],
    readonly caseSensitive: boolean,
    private readonly filter: FileFilter = EVERYTHING,
  ) {
    this.included = names.filter((name) => !name.startsWith('!'));
    this.excluded = names.filter((name) => name.startsWith('!')).map((name) => name.slice(1));
    this.isFlat = !filter.deep && (filter.show === 'files' || filter.show === 'nothing');
    this.needsFacts = Boolean(filter.largerThan ?? filter.smallerThan ?? filter.newerThan ?? filter.olderThan);
    this.matcher = compileFileFilter(filter, caseSensitive, Date.now());
    this.leftOut = compileFileFilter({ ...EVERYTHING, exclusions: this.excluded }, caseSensitive, 0);
    this.wanted = this.included.map((name) => compileGenericName(name, caseSensitive));
  }

  enters(path: string): boolean {
    const folder = entryOf('folder', path, UNKNOWN);
    const isLeftOut = this.matcher.excludes(folder) || this.leftOut.excludes(folder);
    return !this.isFlat && !isLeftOut && !KERNEL_FOLDERS.includes(path);
  }

  /** Whether a walk from `root` comes upon `path`. */
  reaches(root: string, path: string): boolean {
    return this.foldersBetween(root, path).every((folder) => this.enters(folder));
  }

  /** For a file that is reached. All that is in a folder that the filter looks for is taken. */
  takes(root: string, path: string, facts?: Facts): boolean {
    const file = entryOf('file', path, facts ?? { size: 0, modified: 0 });
    if (this.leftOut.excludes(file) || this.matcher.excludes(file)) return false;
    if (this.wanted.length > 0 && !this.wanted.some((fits) => fits(file.name))) return false;
    if (this.matcher.shows(file)) return true;
    const { deep, show } = this.filter;
    const folders = deep || show === 'folders' ? this.foldersBetween(root, path).slice(deep ? 0 : -1) : [];
    return folders.some((folder) => this.matcher.shows(entryOf('folder', folder, this.needsFacts ? UNKNOWN : file)));
  }

  /** From the deepest up. */
  private foldersBetween(root: string, path: string): string[] {
    const folders: string[] = [];
    const { length } = joinPath(root, '');
    for (let folder = parentPath(path); folder.length > length; folder = parentPath(folder)) folders.push(folder);
    return folders;
  }
}
