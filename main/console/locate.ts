import type { FileEntry, FileProvider, Files } from '../../app/api/types/files';
import { pathFrom } from '../../app/console/folders';
import type { Arguments } from '../../app/contract/calls';
import { hasCode, throwIfAborted, YonderError } from '../../app/errors';
import { joinPath, resolvePath } from '../../app/files/paths';
import { printable, quoted } from '../../app/text/printable';
import type { RunRequest } from '../commands/view';
import { UNATTENDED } from '../host/client';
import type { Host } from '../host/host';
import { DeadEnd, followParentSteps } from '../host/locations';
import { boardOf, placeKey } from './board';

const MOST_FOLDERS = 5000;
const AT_ONCE = 32;

/** Undefined for what is missing or closed to the user. A lost link is still an error. */
function unlessOutOfReach<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => {
    if (hasCode(error, 'cancelled', 'disconnected', 'timeout')) throw error;
    return undefined;
  });
}

const isSearched = ({ type, name }: FileEntry): boolean =>
  type === 'folder' && !name.startsWith('.') && name !== 'node_modules';

/** The file nearest to `root` whose path ends with `path`. */
async function findUnder(files: Files, root: string, path: string, signal: AbortSignal): Promise<string | undefined> {
  const folders = [root];
  for (let done = 0; done < Math.min(folders.length, MOST_FOLDERS); ) {
    throwIfAborted(signal);
    const batch = folders.slice(done, done + AT_ONCE);
    done += batch.length;
    const listings = await Promise.all(batch.map((folder) => unlessOutOfReach(files.list(folder, { signal }))));
    for (const [at, folder] of batch.entries()) {
      for (const entry of listings[at] ?? []) {
        const found = joinPath(folder, entry.name);
        if (isSearched(entry)) folders.push(found);
        else if (found.endsWith(`/${path}`)) return found;
      }
    }
  }
  if (folders.length <= MOST_FOLDERS) return undefined;
  throw new YonderError(
    'too-large',
    `${quoted(path)} is not in the first ${MOST_FOLDERS} folders under ${quoted(root)}.`,
  );
}

async function fileAt(
  provider: FileProvider,
  typed: string,
  home: string,
  signal?: AbortSignal,
): Promise<string | undefined> {
  try {
    const path = typed.includes('/../') ? await followParentSteps(provider, typed, signal) : resolvePath(typed, home);
    return (await provider.stat(path, { signal }))?.type === 'file' ? path : undefined;
  } catch (error) {
    if (error instanceof DeadEnd || hasCode(error, 'not-found')) return undefined;
    throw error;
  }
}

/** The first of `paths` that is a file. It asks the user nothing, and never rejects. */
export async function firstFile(host: Host, connection: string, paths: string[]): Promise<string | undefined> {
  try {
    const { provider } = await host.reach(connection, { ui: UNATTENDED });
    const home = await provider.home();
    for (const path of new Set(paths)) {
      const found = await fileAt(provider, path, home);
      if (found) return found;
    }
  } catch {
    // A click on the problem tells what is wrong.
  }
  return undefined;
}

export async function locateFile(
  { connection, folders, path, deep }: Arguments<'locateFile'>,
  { host, client, signal }: RunRequest,
): Promise<string> {
  const { files } = host.session(connection).remote(client.ui);
  const { provider } = await host.reach(connection, { ui: client.ui, signal });
  const home = await files.home({ signal });
  const visited = folders.flatMap((folder) => boardOf(host).trails.get(placeKey(connection, folder)) ?? []);
  const starts = [...new Set([...folders, ...visited])].map((folder) => resolvePath(folder, home));
  for (const folder of starts) {
    const found =
      (await fileAt(provider, pathFrom(folder, path), home, signal)) ??
      (deep && (await findUnder(files, folder, path, signal)));
    if (found) return found;
  }
  const [first = home] = starts;
  const where = pathFrom(first, path) === path ? '' : ` ${deep ? 'under' : 'in'} ${quoted(first)}`;
  throw new YonderError(
    'not-found',
    `There is no file ${quoted(path)}${where} on ${printable(host.connection(connection).name)}.`,
  );
}
