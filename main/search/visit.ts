import { abortable, scoped } from '../../app/abort';
import { canSpawn } from '../connectors/process';
import type { Request } from '../host/client';
import type { Host } from '../host/host';
import { shellOf } from '../host/remote';
import { Gate } from '../transfers/gate';
import { type Root, rootsOf, type Source } from './scope';
import { createSite, type Site } from './site';

const ROOTS_AT_ONCE = 4;

/** Connects, and gives `work` the roots of the sources. Whatever it leaves running is ended. */
export function atSite(
  host: Host,
  connection: string,
  sources: Source[],
  request: Request,
  onProblem: Site['onProblem'],
  work: (site: Site, roots: Root[]) => Promise<void>,
): Promise<void> {
  return scoped(request.signal, async (signal) => {
    const info = host.connection(connection);
    const { provider, service } = await host.reach(connection, { ui: request.client.ui, signal });
    const hasShell = canSpawn(service) && shellOf(info) === 'posix' && !host.explorer.browsesAsRoot(connection);
    const { caseSensitive } = host.explorer.systemTypeOf(connection);
    const shell = hasShell ? service : undefined;
    const site = createSite({ connection, provider, shell, charset: info.charset, caseSensitive, signal, onProblem });
    const roots = await Promise.all(sources.map((source) => rootsOf(host, site, source, request)));
    await abortable(work(site, roots.flat()), signal);
  });
}

/** `isNew` is true once for each path, so that roots that overlap give a file only once. */
export function eachRoot(
  site: Site,
  roots: Root[],
  work: (root: Root, isNew: (path: string) => boolean) => Promise<void>,
): Promise<void> {
  const seen = new Set<string>();
  const isNew = (path: string): boolean => roots.length === 1 || seen.size < seen.add(path).size;
  return new Gate(ROOTS_AT_ONCE).each(roots, (root) => site.attempt(root.path, () => work(root, isNew)));
}
