import { readdir, realpath, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { PluginInfo } from '../../app/manifest/catalog';
import { readManifestObject } from '../../app/manifest/read-json';
import type { BuiltinPlugin } from './builtin';
import type { PluginReading } from './read-plugin';

export interface FoundFolder {
  folder: string;
  origin: PluginInfo['origin'];
}

export function readBuiltin(builtin: BuiltinPlugin): PluginReading {
  const manifestFile = `built-in:${builtin.manifest.id}`;
  const { manifest, problems } = readManifestObject(builtin.manifest, manifestFile);
  const contributions = manifest?.contributions ?? [];
  const counts = { contributions: contributions.length, actions: contributions.flatMap((one) => one.actions).length };
  return { folder: '', manifestFile, manifest, problems, counts };
}

export function realFolder(folder: string): Promise<string> {
  return realpath(folder).catch(() => resolve(folder));
}

/** A `parent` that is there but can't be listed is returned itself, so that reading it reports why. */
async function subfolders(parent: string): Promise<string[]> {
  let names: string[];
  try {
    names = await readdir(parent);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT' ? [] : [parent];
  }
  const paths = names
    .filter((name) => !name.startsWith('.') && name !== 'node_modules')
    .sort()
    .map((name) => join(parent, name));
  const stats = await Promise.all(paths.map((path) => stat(path).catch(() => undefined)));
  return paths.filter((_, index) => stats[index]?.isDirectory() ?? true);
}

/** In the order of loading. A folder that is named twice, also through a link, counts once. */
export async function findFolders(bundledFolder: string, userFolder: string, more: string[]): Promise<FoundFolder[]> {
  const [bundled, user] = await Promise.all([subfolders(bundledFolder), subfolders(userFolder)]);
  const all = [...bundled, ...user, ...more];
  const real = await Promise.all(all.map(realFolder));
  return all
    .map((folder, at): FoundFolder => ({ folder: resolve(folder), origin: at < bundled.length ? 'bundled' : 'user' }))
    .filter((_, at) => real.indexOf(real[at] ?? '') === at);
}
