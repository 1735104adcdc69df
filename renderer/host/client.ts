import { onAbort } from '../../app/abort';
import type { Arguments, CallName, Part, Result } from '../../app/contract/calls';
import type { Channel, Events, HostMessage, WindowMessage } from '../../app/contract/messages';
import { Emitter } from '../../app/emitter';
import { cancelled, fromErrorData, YonderError } from '../../app/errors';

interface CallOptions<Sent> {
  signal?: AbortSignal;
  /** If it gives a promise, the host holds further parts back until that settles. */
  onPart?(part: Sent): unknown;
}

interface Pending extends CallOptions<unknown> {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

const pending = new Map<number, Pending>();
const events = new Emitter<{ name: keyof Events; data: unknown }>();
let channel: Channel | undefined;
let lastId = 0;

const hostGone = (): YonderError => new YonderError('disconnected', 'Yonder has stopped. Start it again.');

function post(message: WindowMessage): void {
  channel?.send(JSON.stringify(message));
}

function receive(message: HostMessage): void {
  if (message.type === 'event') {
    events.emit(message);
    return;
  }
  const call = pending.get(message.id);
  if (message.type === 'result') call?.resolve(message.value);
  else if (message.type === 'error') call?.reject(fromErrorData(message.error));
  else {
    const taking = call?.onPart?.(message.part);
    const taken = (): void => post({ type: 'taken', id: message.id });
    if (taking instanceof Promise) void taking.finally(taken);
    else taken();
  }
}

export function connectToHost(opened: Channel, onGone: () => void): void {
  channel = opened;
  opened.onMessage((text) => receive(JSON.parse(text)));
  opened.onClose(() => {
    channel = undefined;
    onGone();
    for (const { reject } of pending.values()) reject(hostGone());
  });
}

export async function call<Name extends CallName>(
  name: Name,
  args: Arguments<Name>,
  options: CallOptions<Part<Name>> = {},
): Promise<Result<Name>> {
  if (!channel) throw hostGone();
  const id = ++lastId;
  const answer = new Promise((resolve, reject) => pending.set(id, { ...options, resolve, reject }));
  post({ type: 'call', id, name, args });
  const stop = onAbort(options.signal, () => {
    post({ type: 'cancel', id });
    pending.get(id)?.reject(cancelled());
    pending.delete(id);
  });
  try {
    return (await answer) as Result<Name>;
  } finally {
    stop();
    pending.delete(id);
  }
}

export function onEvent<Name extends keyof Events>(name: Name, listener: (data: Events[Name]) => void): void {
  events.on((event) => event.name === name && listener(event.data as Events[Name]));
}
