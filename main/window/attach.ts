import { setImmediate as nextTurn } from 'node:timers/promises';
import * as z from 'zod';
import { abortable } from '../../app/abort';
import { CALLS, type CallName } from '../../app/contract/calls';
import type { Channel, HostMessage } from '../../app/contract/messages';
import { checked } from '../../app/contract/schemas';
import { hasCode, toErrorData, YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import { belongingsOf } from '../desktop/belongings';
import { describeError } from '../desktop/log-events';
import type { Host } from '../host/host';
import type { Call } from './call';
import { HANDLERS } from './handlers';
import type { Tell } from './open-forms';
import { WindowClient } from './window-client';

/** How many parts of one call may be on their way before the window says that it has taken one. */
const PARTS_IN_FLIGHT = 4;

const envelope = z.discriminatedUnion('type', [
  z.object({ type: z.literal('call'), id: z.number(), name: z.string(), args: z.unknown() }),
  z.object({ type: z.enum(['cancel', 'taken']), id: z.number() }),
]);

function parseEnvelope(text: string): z.infer<typeof envelope> | undefined {
  try {
    return envelope.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function handle(name: string, args: unknown, call: Call): unknown {
  if (!Object.hasOwn(CALLS, name)) throw new YonderError('protocol', `There is no call ${quoted(name)}.`);
  const handler = HANDLERS[name as CallName] as (args: unknown, call: Call) => unknown;
  return handler(checked<unknown>(CALLS[name as CallName], args, `The call ${name}`), call);
}

/** Holds a listing back while the window is behind, so that it always has time to draw and to react. */
class Credit {
  private left = PARTS_IN_FLIGHT;
  private readonly waiting: (() => void)[] = [];

  async take(): Promise<void> {
    if (this.left > 0) this.left--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  give(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.left++;
  }
}

/** Serves one window until its channel closes. The window is not trusted: every message is checked. */
export function attachWindow(host: Host, channel: Channel): void {
  const closed = new AbortController();
  const running = new Map<number, { controller: AbortController; credit: Credit }>();
  const post = (message: HostMessage): void => {
    if (!closed.signal.aborted) channel.send(JSON.stringify(message));
  };
  const tell: Tell = (name, data) => post({ type: 'event', name, data });
  const client = new WindowClient(tell, closed.signal);
  const stops = [
    host.stateChanged.on((state) => tell('state', state)),
    host.transfers.onChange(() => tell('transfers', host.transfers.state)),
    host.resourcesChanged.on((change) => tell('changed', change)),
  ];

  async function answer(id: number, name: string, args: unknown): Promise<void> {
    const [controller, credit] = [new AbortController(), new Credit()];
    const { signal } = controller;
    running.set(id, { controller, credit });
    host.client = client;
    const send: Call['send'] = async (part) => {
      await abortable(credit.take(), signal);
      post({ type: 'part', id, part });
      await nextTurn();
    };
    try {
      post({ type: 'result', id, value: await handle(name, args, { host, client, signal, send }) });
    } catch (error) {
      if (!hasCode(error, 'cancelled') && Object.hasOwn(CALLS, name))
        belongingsOf(host).log.write('error', `The call ${name} failed: ${describeError(error)}`);
      post({ type: 'error', id, error: toErrorData(error) });
    } finally {
      running.delete(id);
    }
  }

  channel.onMessage((text) => {
    const message = parseEnvelope(text);
    if (message?.type === 'call') void answer(message.id, message.name, message.args);
    else if (message?.type === 'cancel') running.get(message.id)?.controller.abort();
    else if (message) running.get(message.id)?.credit.give();
  });
  channel.onClose(() => {
    closed.abort();
    for (const stop of stops) stop();
    for (const { controller } of running.values()) controller.abort();
    if (host.client === client) host.client = undefined;
  });
}
