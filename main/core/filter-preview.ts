import { onAbort } from '../../app/abort';
import type { Resource } from '../../app/api/types/resources';
import type { Preview } from '../../app/api/types/ui';
import { hasCode, YonderError } from '../../app/errors';
import type { Filter } from '../../app/profiles/model';
import { counted, printable } from '../../app/text/printable';
import { appearanceOf } from '../../app/tree/appearance';
import { SHOW_HIDDEN } from '../../app/tree/explorer';
import { resourceNode, type SubsystemAddress } from '../../app/tree/nodes';
import { inTreeOrder } from '../../app/tree/order';
import type { HostRequest } from '../host/actions';
import { connected, resolveFilter } from '../host/listing';

const MOST_MATCHES = 1000;
const SHOWN_MATCHES = 100;
const LONGEST_SEARCH_MS = 4000;

type Previewer = (filter: Pick<Filter, 'type' | 'strings'>, signal: AbortSignal) => Promise<Preview>;

/** What a filter matches on the host, for one dialog. It tries to log in once, not at every keystroke. */
export function createPreviewer(request: HostRequest, address: SubsystemAddress): Previewer {
  const { host, client } = request;
  let login: Promise<unknown> | undefined;
  return async (filter, signal) => {
    if (host.explorer.linkOf(address).status !== 'connected') {
      login ??= connected(host, address, request);
      await login.catch((error: unknown) => {
        throw hasCode(error, 'cancelled')
          ? new YonderError('needs-input', 'There is no preview without a login. You can save the filter all the same.')
          : error;
      });
    }
    const enough = new AbortController();
    const stop = onAbort(signal, () => enough.abort());
    const timer = setTimeout(() => enough.abort(), LONGEST_SEARCH_MS);
    const showHidden = host.explorer.isOn(SHOW_HIDDEN);
    const found: Resource[] = [];
    const problems: string[] = [];
    try {
      await resolveFilter(host, address, filter, { client, signal: enough.signal }, (part) => {
        if (typeof part === 'string') problems.push(part);
        else if (found.push(...part.filter(({ hidden }) => showHidden || !hidden)) >= MOST_MATCHES) enough.abort();
      });
    } catch (error) {
      if (signal.aborted || !enough.signal.aborted) throw error;
    } finally {
      stop();
      clearTimeout(timer);
    }
    const items = inTreeOrder(found)
      .slice(0, SHOWN_MATCHES)
      .map((resource) => appearanceOf(host.explorer, resourceNode(address, resource)))
      .map(({ label, detail, icon }) => ({ label, detail, icon }));
    const count = counted(found.length, 'match', 'matches');
    const where = printable(host.connection(address.connection).name);
    return { summary: enough.signal.aborted ? `${count} so far on ${where}` : `${count} on ${where}`, items, problems };
  };
}
