import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { connect, createServer, type ListenOptions, type Server } from 'node:net';
import type { Duplex } from 'node:stream';
import { YonderError } from '../../../app/errors';
import { describeEndpoint, type Endpoint } from '../../connectors/ssh/config/addresses';

const WHY: Record<string, string> = {
  EACCES: 'you have no permission for it',
  EADDRINUSE: 'it is in use',
  EADDRNOTAVAIL: 'this machine has no such address',
  ECONNREFUSED: 'nothing listens there',
  ENOENT: 'it does not exist',
  ENOTFOUND: 'the name was not found',
};

function why(error: unknown): string {
  const { code = 'unknown' } = error as NodeJS.ErrnoException;
  return WHY[code] ?? `the error is ${code}`;
}

/** Listens on this machine: on loopback, unless the endpoint names another address. */
export async function listenHere(
  endpoint: Endpoint,
  accept: (stream: Duplex) => void,
): Promise<{ endpoint: Endpoint; close(): void }> {
  const servers: Server[] = [];
  const close = (): void => {
    for (const server of servers) server.close();
  };
  const listen = async (options: ListenOptions): Promise<void> => {
    const server = createServer({ allowHalfOpen: true, noDelay: true }, accept).on('error', () => {});
    servers.push(server);
    await once(server.listen(options), 'listening');
  };
  try {
    if ('path' in endpoint) {
      await listen(endpoint);
      chmodSync(endpoint.path, 0o600);
    } else if (endpoint.host === undefined || endpoint.host.toLowerCase() === 'localhost') {
      await listen({ host: '127.0.0.1', port: endpoint.port });
      // "localhost" may mean either, and a machine may have no IPv6.
      await listen({ host: '::1', port: endpoint.port }).catch(() => {});
    } else await listen({ host: ['', '*'].includes(endpoint.host) ? undefined : endpoint.host, port: endpoint.port });
    return { endpoint, close };
  } catch (cause) {
    close();
    throw new YonderError('failed', `Yonder cannot listen on ${describeEndpoint(endpoint)}: ${why(cause)}.`, { cause });
  }
}

export async function connectFromHere(target: Endpoint): Promise<Duplex> {
  try {
    const socket = connect({ ...target, allowHalfOpen: true, noDelay: true, autoSelectFamily: true });
    await once(socket, 'connect');
    return socket;
  } catch (cause) {
    const message = `This machine could not reach ${describeEndpoint(target)}: ${why(cause)}.`;
    throw new YonderError('unreachable', message, { cause });
  }
}
