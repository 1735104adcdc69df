import { setMaxListeners } from 'node:events';
import type { Duplex } from 'node:stream';
import { onAbort } from '../../../app/abort';
import { messageOf } from '../../../app/errors';
import type { Endpoint } from '../../connectors/ssh/config/addresses';
import type { SshService } from '../../connectors/ssh/ssh-service';
import { connectFromHere, listenHere } from './local-sockets';
import { readSocksRequest } from './socks';
import type { Tunnel } from './tunnel';

/** What has been written still gets out. */
function hangUp(stream: Duplex): void {
  stream.resume().end(() => stream.destroy());
}

function join(one: Duplex, other: Duplex): void {
  for (const [from, to] of [
    [one, other],
    [other, one],
  ] as const) {
    if (from.destroyed) to.destroy();
    else from.once('close', () => (from.readableEnded ? hangUp(to) : to.destroy())).pipe(to);
  }
}

/**
 * Listens until `signal` aborts, which also ends the open connections, and gives the endpoint that it listens on.
 * `onOutcome` hears of each connection: why it could not be passed on, or nothing if it was.
 */
export async function forward(
  { side, listen, target }: Tunnel,
  service: SshService,
  signal: AbortSignal,
  onOutcome: (problem?: string) => void,
): Promise<Endpoint> {
  setMaxListeners(0, signal);
  const own = (stream: Duplex): Duplex => {
    const stopListening = onAbort(signal, () => stream.destroy());
    return stream.on('error', () => {}).once('close', stopListening);
  };
  const pass = async (client: Duplex): Promise<void> => {
    let reply: ((reached: boolean) => void) | undefined;
    try {
      const request = target ? { target, reply } : await readSocksRequest(client);
      reply = request.reply;
      const server = own(
        await (side === 'local' ? service.openStream(request.target) : connectFromHere(request.target)),
      );
      reply?.(true);
      join(client, server);
      onOutcome();
    } catch (error) {
      reply?.(false);
      hangUp(client);
      onOutcome(messageOf(error));
    }
  };
  const accept = (client: Duplex): void => void pass(own(client));
  const listener = await (side === 'local' ? listenHere(listen, accept) : service.listen(listen, accept));
  onAbort(signal, () => listener.close());
  return listener.endpoint;
}
