import { once } from 'node:events';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import type { Duplex } from 'node:stream';
import { onAbort } from '../../../../app/abort';
import type { Endpoint } from '../config/addresses';
import { strings, uint32 } from '../keys/wire';
import type { RemoteListener, RemoteListeners } from '../transport/remote-listeners';
import { askMaster, MUX } from './mux';

const REMOTE_FORWARD = 2;
/** In place of a port, it makes the host a socket's path. */
const UNIX_SOCKET = 0xfffffffe;

function encode(endpoint: Endpoint): Buffer[] {
  if ('path' in endpoint) return [strings(endpoint.path), uint32(UNIX_SOCKET)];
  // Here the empty string is loopback.
  return [strings(endpoint.host === '' ? '*' : (endpoint.host ?? '')), uint32(endpoint.port)];
}

/** Proxy mode passes on no reply to a request to listen, so the master forwards to a socket in its private folder. */
export class MasterListeners implements RemoteListeners {
  private count = 0;
  /** A port must be given up before it is asked for again. */
  private closing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly controlPath: string,
    private readonly ended: AbortSignal,
  ) {}

  async listen(wanted: Endpoint, accept: (stream: Duplex) => void): Promise<RemoteListener | undefined> {
    const path = join(dirname(this.controlPath), `in${this.count++}`);
    const server = createServer({ allowHalfOpen: true }, accept);
    await once(server.listen(path), 'listening');
    const stopListening = onAbort(this.ended, () => server.close());
    const release = (): void => {
      stopListening();
      server.close();
    };
    const forward = [uint32(REMOTE_FORWARD), ...encode(wanted), ...encode({ path })];
    await this.closing;
    const { type, body, socket } = await askMaster(this.controlPath, MUX.openForward, ...forward);
    socket.destroy();
    if (type !== MUX.ok && type !== MUX.remotePort) return void release();
    return {
      endpoint: type === MUX.remotePort ? { ...wanted, port: body.uint32() } : wanted,
      close: () => {
        release();
        const asking = askMaster(this.controlPath, MUX.closeForward, ...forward);
        this.closing = Promise.allSettled([this.closing, asking.then((reply) => reply.socket.destroy())]);
      },
    };
  }
}
