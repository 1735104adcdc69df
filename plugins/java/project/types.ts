// Finds types among a project's sources, by name or for Browse.
import { posix } from 'node:path';
import type { BrowseItem } from '../../../app/api';
import { unless } from '../../shared/refusal';
import { segmentsOf } from '../names/validate';
import { allTypes, type TypeOutline } from '../source/outline';
import type { Place } from './place';
import type { SourceFile, Sources } from './sources';

export interface FoundType {
  file: SourceFile;
  type: TypeOutline;
}

type Scope = Pick<Place, 'sourceFolder' | 'file'>;

const MOST_FOLDERS = 5000;
const FOLDERS_AT_ONCE = 32;
/** Browse looks for member types in the files of this many of the best matches. */
const MOST_OPENED = 8;

async function rootsOf(sources: Sources, { sourceFolder }: Scope): Promise<string[]> {
  const { sourceFolders } = await sources.projectAt(sourceFolder);
  return [...new Set([sourceFolder, ...sourceFolders.map(({ path }) => path)])];
}

/** `name` is qualified, and may be that of a member type. In the selected file, its last parts are enough. */
export async function findType(sources: Sources, scope: Scope, name: string): Promise<FoundType | undefined> {
  const segments = segmentsOf(name);
  const wanted = segments.join('.');
  async function lookIn(path: string, isMeant: (name: string) => boolean): Promise<FoundType | undefined> {
    const file = await sources.file(path);
    const type = allTypes(file.outline).find(({ qualifiedName }) => isMeant(qualifiedName));
    return type && { file, type };
  }
  const isExact = (found: string): boolean => found === wanted;
  const selected = scope.file && (await lookIn(scope.file, isExact).catch(unless('invalid')));
  if (selected) return selected;
  const paths = (await rootsOf(sources, scope)).flatMap((root) =>
    segments.map((_segment, index) => `${posix.join(root, ...segments.slice(0, index + 1))}.java`),
  );
  for (const entry of await Promise.all(paths.map((path) => sources.stat(path)))) {
    const found = entry?.type === 'file' && (await lookIn(entry.path, isExact));
    if (found) return found;
  }
  return scope.file ? lookIn(scope.file, (found) => found.endsWith(`.${wanted}`)) : undefined;
}

/** The path of each file, by the type that it is named after. */
async function typeFiles(sources: Sources, scope: Scope): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const queue = (await rootsOf(sources, scope)).map((folder) => ({ folder, prefix: '' }));
  const visit = async ({ folder, prefix }: (typeof queue)[number]): Promise<void> => {
    for (const name of await sources.typeNamesIn(folder)) found.set(prefix + name, posix.join(folder, `${name}.java`));
    for (const { type, name, path, link } of await sources.list(folder)) {
      if (type === 'folder' && link === undefined && !/[-. ]/.test(name))
        queue.push({ folder: path, prefix: `${prefix}${name}.` });
    }
  };
  for (let visited = 0; queue.length > 0 && visited < MOST_FOLDERS; ) {
    const batch = queue.splice(0, FOLDERS_AT_ONCE);
    visited += batch.length;
    await Promise.all(batch.map(visit));
  }
  return found;
}

const simpleName = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

/** Those that fit the query, the best first: by the whole simple name, its start, its capitals, or any part. */
function ranked(names: Iterable<string>, query: string): string[] {
  const lower = query.toLowerCase();
  const rankOf = (name: string): number => {
    const simple = simpleName(name);
    return [
      simple.toLowerCase() === lower,
      simple.toLowerCase().startsWith(lower),
      simple.replace(/\P{Lu}/gu, '').startsWith(query),
      name.toLowerCase().includes(lower),
    ].indexOf(true);
  };
  const fitting = [...new Set(names)].map((name) => ({ name, rank: rankOf(name) })).filter(({ rank }) => rank >= 0);
  return fitting.sort((a, b) => a.rank - b.rank).map(({ name }) => name);
}

/** The project's own types come before the `others`. */
export async function browseTypes(
  sources: Sources,
  scope: Scope,
  typed: string,
  others: readonly string[] = [],
): Promise<BrowseItem[]> {
  const query = typed.trim();
  const files = await typeFiles(sources, scope);
  const best = query ? ranked(files.keys(), query).slice(0, MOST_OPENED) : [];
  const opened = [scope.file, ...best.map((name) => files.get(name))].filter((path) => path !== undefined);
  const parsed = await Promise.all(opened.map((path) => sources.file(path).catch(() => undefined)));
  const members = parsed.flatMap((file) => (file ? allTypes(file.outline).map((type) => type.qualifiedName) : []));
  const own = [...files.keys(), ...members].sort((a, b) => simpleName(a).localeCompare(simpleName(b), 'en'));
  return ranked([...own, ...others], query).map((value) => ({
    value,
    label: simpleName(value),
    detail: value.slice(0, Math.max(0, value.lastIndexOf('.'))),
    icon: 'code',
  }));
}
