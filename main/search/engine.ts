import { scoped } from '../../app/abort';
import type { SearchScope } from '../../app/contract/search';
import { toErrorData } from '../../app/errors';
import type { HostProgress, SearchProblem } from '../../app/search/model';
import type { Needle } from '../../app/search/needles';
import type { Request } from '../host/client';
import type { Host } from '../host/host';
import { type FileVisitor, HostSearch } from './host-search';
import { Matcher } from './matcher';
import { sourcesByHost } from './scope';
import { atSite } from './visit';

export interface SearchPlan {
  scope: SearchScope;
  pattern: RegExp;
  needles?: Needle[];
  names?: string[];
}

export interface SearchVisitor extends FileVisitor {
  problem(problem: SearchProblem): void;
  progress?(progress: HostProgress): void;
}

/** Searches all hosts at once. It rejects if it is cancelled or the pattern is too slow, but not if a host fails. */
export async function searchHosts(
  host: Host,
  { scope, pattern, needles, names = [] }: SearchPlan,
  request: Request,
  visitor: SearchVisitor,
): Promise<void> {
  const hosts = [...sourcesByHost(host.explorer, scope)];
  await scoped(request.signal, async (untilDone) => {
    const stop = new AbortController();
    const { signal } = stop;
    const matcher = new Matcher(pattern, untilDone, { onEnd: (reason) => stop.abort(reason) });
    const onProblem = (problem: SearchProblem): void => void (signal.aborted || visitor.problem(problem));
    const searches = hosts.map(async ([connection, sources]) => {
      let progress: HostProgress = { connection, state: 'connecting' };
      const progressed = (change: Partial<HostProgress>): void => {
        progress = { ...progress, ...change };
        if (!signal.aborted) visitor.progress?.(progress);
      };
      progressed({});
      try {
        await atSite(host, connection, sources, { client: request.client, signal }, onProblem, (site, roots) => {
          progressed({ state: 'searching' });
          return new HostSearch(site, { matcher, needles, names, visitor, progressed }).run(roots);
        });
        progressed({ state: 'done' });
      } catch (error) {
        onProblem({ connection, ...toErrorData(error) });
        progressed({ state: 'failed' });
      }
    });
    await Promise.all(searches);
    if (signal.aborted) throw signal.reason;
  });
}
