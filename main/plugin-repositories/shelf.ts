// The data folder's `plugins/`, whose hidden names the registry passes over.
import { lstat, mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ignore } from '../connectors/files/refusal';
import { Claim } from '../store/claim';

const [SPARE, OLD] = ['.spare-', '.old-'];
const ABANDONED_MS = 24 * 60 * 60 * 1000;

export const pluginsFolder = (dataFolder: string): string => join(dataFolder, 'plugins');
export const isThere = async (path: string): Promise<boolean> => !!(await lstat(path).catch(ignore));
const discard = (path: string): Promise<void> => rm(path, { recursive: true, force: true }).catch(ignore);

/** Lends an empty folder on the same disk as the plug-ins. */
export async function withSpareFolder<T>(dataFolder: string, work: (folder: string) => Promise<T>): Promise<T> {
  await mkdir(pluginsFolder(dataFolder), { recursive: true, mode: 0o700 });
  const folder = await mkdtemp(join(pluginsFolder(dataFolder), SPARE));
  return work(folder).finally(() => discard(folder));
}

/** One process at a time changes what is installed. */
export async function alone<T>(dataFolder: string, work: () => Promise<T>): Promise<T> {
  const claim = await Claim.take(pluginsFolder(dataFolder));
  return work().finally(() => claim.release());
}

/** Moves `staged` to the plug-in's place. What was there comes back if that fails. Call it `alone`. */
export async function swapIn(dataFolder: string, id: string, staged: string): Promise<void> {
  const [target, old] = [join(pluginsFolder(dataFolder), id), join(pluginsFolder(dataFolder), OLD + id)];
  if (!(await isThere(target))) return rename(staged, target);
  await discard(old);
  await rename(target, old);
  await rename(staged, target).catch(async (error: unknown) => {
    await rename(old, target);
    throw error;
  });
  await discard(old);
}

/** Brings back the old version of an update that was killed half-way, and clears what was left over. */
export async function recoverPlugins(dataFolder: string): Promise<void> {
  const parent = pluginsFolder(dataFolder);
  for (const name of await readdir(parent).catch(() => [])) {
    const path = join(parent, name);
    if (name.startsWith(OLD)) {
      const target = join(parent, name.slice(OLD.length));
      const settle = async (): Promise<void> => ((await isThere(target)) ? discard(path) : rename(path, target));
      await alone(dataFolder, settle).catch(ignore);
    } else if (name.startsWith(SPARE)) {
      const touched = (await lstat(path).catch(ignore))?.mtimeMs ?? Date.now();
      if (Date.now() - touched > ABANDONED_MS) await discard(path);
    }
  }
}
