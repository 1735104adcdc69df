import type { Duplex } from 'node:stream';
import type { Client } from 'ssh2';
import type { Endpoint } from '../config/addresses';

/** A port or socket on which the host listens for us. It ends with the link. */
export interface RemoteListener {
  /** With the port that the host chose, where it was asked for port 0. */
  endpoint: Endpoint;
  close(): void;
}

/** The remote forwards of one link. */
export interface RemoteListeners {
  /** Undefined if the host refuses. Without a host, the endpoint is on loopback. */
  listen(endpoint: Endpoint, accept: (stream: Duplex) => void): Promise<RemoteListener | undefined>;
}

/** The protocol spells "every address" as the empty string. */
export function bindAddress(host: string | undefined): string {
  return host === '*' ? '' : (host ?? 'localhost');
}

export class BuiltinListeners implements RemoteListeners {
  private readonly accepters = new Map<string, (stream: Duplex) => void>();

  constructor(
    private readonly client: Client,
    private readonly ended: AbortSignal,
    adopt: (channel: Duplex) => Duplex,
  ) {
    client.on('tcp connection', ({ destIP, destPort }, accept, reject) => {
      const accepter = this.accepters.get(`${destIP}:${destPort}`);
      if (accepter) accepter(adopt(accept()));
      else reject();
    });
    client.on('unix connection', ({ socketPath }, accept, reject) => {
      const accepter = this.accepters.get(socketPath);
      if (accepter) accepter(adopt(accept()));
      else reject();
    });
  }

  listen(wanted: Endpoint, accept: (stream: Duplex) => void): Promise<RemoteListener | undefined> {
    const { client, ended } = this;
    const register = (key: string, endpoint: Endpoint, cancel: () => void): RemoteListener => {
      this.accepters.set(key, accept);
      return { endpoint, close: () => this.accepters.delete(key) && !ended.aborted && cancel() };
    };
    // ssh2 forgets a forward only when it is given a callback.
    const ignore = (): void => {};
    return new Promise((resolve) => {
      if ('path' in wanted) {
        const { path } = wanted;
        const cancel = (): unknown => client.openssh_unforwardInStreamLocal(path, ignore);
        client.openssh_forwardInStreamLocal(path, (error) =>
          resolve(error ? undefined : register(path, wanted, cancel)),
        );
        return;
      }
      const address = bindAddress(wanted.host);
      client.forwardIn(address, wanted.port, (error, port) => {
        const cancel = (): unknown => client.unforwardIn(address, port, ignore);
        resolve(error ? undefined : register(`${address}:${port}`, { ...wanted, port }, cancel));
      });
    });
  }
}
