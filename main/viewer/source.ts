import { printable } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import type { HostRequest } from '../host/actions';
import { reachAsRoot } from '../sudo/reach';
import type { Source } from './live-file';

export function sourceOf(request: HostRequest, { connection, path }: Place, asRoot = false): Source {
  const { host, client, signal } = request;
  const { subsystem } = host.session(connection).filesAddress();
  const { name } = host.connection(connection);
  return {
    path,
    reach: async () =>
      (await (asRoot ? reachAsRoot(request, connection) : host.session(connection).files(client.ui, signal))).provider,
    outage: () =>
      host.explorer.state.links[connection]?.[subsystem]?.status === 'connected'
        ? undefined
        : `${printable(name)} is not connected.`,
  };
}
