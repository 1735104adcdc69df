import type { FileEntry } from '../api/types/files';
import { compileGenericName, foldCase } from '../patterns/generic-name';
import { type Amount, magnitude } from './amounts';
import { type FileFilter, withSlashes } from './file-filter';

type Test = (entry: FileEntry) => boolean;

export interface FileMatcher {
  shows: Test;
  /** A search does not enter such a folder. */
  excludes: Test;
}

function compileType(type: string, caseSensitive: boolean): (name: string) => boolean {
  if ((caseSensitive ? type : foldCase(type)) === 'null') return (name) => !name.includes('.');
  return compileGenericName(`*.${type}`, caseSensitive);
}

function compileExclusion(exclusion: string, caseSensitive: boolean): Test {
  const pattern = withSlashes(exclusion).replace(/(?<=.)\/$/s, '');
  const byPath = pattern.includes('/');
  const matches = compileGenericName(byPath && !pattern.startsWith('/') ? `*/${pattern}` : pattern, caseSensitive);
  return ({ name, path }) => matches(byPath ? path : name);
}

function between(least: Amount | undefined, most: Amount | undefined): (value: number) => boolean {
  const above = least ? magnitude(least) : Number.NEGATIVE_INFINITY;
  const below = most ? magnitude(most) : Number.POSITIVE_INFINITY;
  return (value) => value > above && value < below;
}

/** Ages are counted back from `now`. The filter's folder plays no part. */
export function compileFileFilter(filter: FileFilter, caseSensitive: boolean, now: number): FileMatcher {
  const { show, deep } = filter;
  const fitsPattern = compileGenericName(filter.pattern, caseSensitive);
  const types = filter.types.map((type) => compileType(type, caseSensitive));
  const exclusions = filter.exclusions.map((exclusion) => compileExclusion(exclusion, caseSensitive));
  const fitsSize = between(filter.largerThan, filter.smallerThan);
  const fitsAge = between(filter.olderThan, filter.newerThan);
  const asksForFiles = types.length > 0 || Boolean(filter.largerThan ?? filter.smallerThan);

  const fits: Test = ({ name, modified }) => fitsPattern(name) && fitsAge(now - modified);
  const showsFile: Test = (file) =>
    (show === 'all' || show === 'files') &&
    fits(file) &&
    fitsSize(file.size) &&
    (types.length === 0 || types.some((isOfType) => isOfType(file.name)));
  const showsFolder: Test = (folder) => {
    if (show !== 'all') return show === 'folders' && fits(folder);
    // Without a search, folders are the way to the files further down, so they all show.
    return !deep || (!asksForFiles && fits(folder));
  };
  const excludes: Test = (entry) => exclusions.some((matches) => matches(entry));
  return { excludes, shows: (entry) => (entry.type === 'folder' ? showsFolder : showsFile)(entry) && !excludes(entry) };
}
