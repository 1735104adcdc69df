import type { SearchScope } from '../../app/contract/search';
import { throwIfAborted, toErrorData } from '../../app/errors';
import type { SearchProblem } from '../../app/search/model';
import type { Request } from '../host/client';
import type { Host } from '../host/host';
import { askHost } from './host-tools';
import { type Root, sourcesByHost } from './scope';
import { Sieve } from './sieve';
import type { Site } from './site';
import { atSite, eachRoot } from './visit';
import { absolutePath, walk, walkArchive } from './walk';

const LARGEST_BATCH = 2000;
const BATCH_EVERY_MS = 50;

export interface FileBatch {
  connection: string;
  paths: string[];
  problems: SearchProblem[];
}

/** The regular files of one host: by `find` there if that can be done, and else through the provider. */
function listRoots(site: Site, roots: Root[], receive: (path: string) => void | Promise<void>): Promise<void> {
  return eachRoot(site, roots, async ({ path: typed, filter, isArchive }, isNew) => {
    const sieve = new Sieve([], site.caseSensitive, filter);
    const take = (path: string): void | Promise<void> => (isNew(path) ? receive(path) : undefined);
    if (isArchive) return walkArchive(site, sieve, await absolutePath(site, typed), take);
    const isDone =
      !sieve.needsFacts &&
      (await askHost(site, typed, sieve, undefined, {
        started() {},
        file: (root, path) => (sieve.takes(root, path) ? take(path) : undefined),
        // A file that can't be read is listed already.
        unreadable: (root, path) => site.attempt(path, () => walk(site, sieve, root, path, () => {})),
      }));
    if (isDone) return;
    const root = await absolutePath(site, typed);
    await walk(site, sieve, root, root, take);
  });
}

/** The files that a search of `scope` would look at, on all hosts at once. A host that fails is a problem without a path. */
export async function listFiles(
  host: Host,
  scope: SearchScope,
  request: Request,
  receive: (batch: FileBatch) => void | Promise<void>,
): Promise<void> {
  const listings = [...sourcesByHost(host.explorer, scope)].map(async ([connection, sources]) => {
    const [paths, problems]: [string[], SearchProblem[]] = [[], []];
    let sentAt = performance.now();
    const flush = async (): Promise<void> => {
      sentAt = performance.now();
      throwIfAborted(request.signal);
      if (paths.length + problems.length > 0)
        await receive({ connection, paths: paths.splice(0), problems: problems.splice(0) });
    };
    const add = (path: string): Promise<void> | undefined =>
      paths.push(path) >= LARGEST_BATCH || performance.now() - sentAt > BATCH_EVERY_MS ? flush() : undefined;
    const onProblem = (problem: SearchProblem): void => void problems.push(problem);
    await atSite(host, connection, sources, request, onProblem, (site, roots) => listRoots(site, roots, add)).catch(
      (error: unknown) => onProblem({ connection, ...toErrorData(error) }),
    );
    await flush();
  });
  await Promise.all(listings);
}
