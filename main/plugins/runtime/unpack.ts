import { hasCode, YonderError } from '../../../app/errors';
import type { Operation, Packet, StandIn } from './messages';
import { define, isAsyncIterable } from './pack';

/** Calls one handle of the other side, which keeps its value for as long as this function lives. */
export type Invoke = (operation: Operation, args: unknown[]) => Promise<unknown>;

export interface Importer {
  import(handle: number): Invoke;
  /** Notes that `proxy` stands for `handle`. */
  adopt(proxy: object, handle: number, invoke: Invoke): void;
  original(handle: number): unknown;
  importSignal(id: number, aborted: boolean): AbortSignal;
}

/** Moves an iterator of the other side. `signals` are passed only so that they cancel the call. */
export type IteratorStep = (move: 'next' | 'return', signals: AbortSignal[]) => Promise<IteratorResult<unknown>>;

/** One item is asked for at a time. `signals` are those of the call that returned the iterable. */
async function* iterate(invoke: Invoke, signals: AbortSignal[]): AsyncGenerator<unknown> {
  const step = (await invoke('iterate', [signals])) as IteratorStep;
  let done = false;
  try {
    while (!done) {
      const result = await step('next', signals);
      done = result.done === true;
      if (!done) yield result.value;
    }
  } finally {
    if (!done) await step('return', signals).catch(ignoreCancellation);
  }
}

function ignoreCancellation(error: unknown): void {
  if (!hasCode(error, 'cancelled')) throw error;
}

/**
 * A caller can't know that a function across the bridge returns an async iterable rather than a promise, so
 * its promise is both. Any other result is the only item.
 */
function alsoIterable(result: Promise<unknown>): Promise<unknown> {
  // The API has functions that return nothing, whose callers have no reason to catch.
  result.catch(() => undefined);
  return Object.defineProperty(result, Symbol.asyncIterator, {
    async *value(): AsyncGenerator<unknown> {
      const value = await result;
      yield* isAsyncIterable(value) ? value : [value];
    },
  });
}

function proxyFor(invoke: Invoke, operation: Operation): (...args: unknown[]) => Promise<unknown> {
  return (...args) => alsoIterable(invoke(operation, args));
}

function revive(standIn: StandIn, importer: Importer, signals: AbortSignal[]): unknown {
  switch (standIn.kind) {
    case 'original':
      return importer.original(standIn.handle);
    case 'signal':
      return importer.importSignal(standIn.id, standIn.aborted);
    case 'map':
      return new Map(standIn.items.filter(Boolean) as [unknown, unknown][]);
    case 'set':
      return new Set(standIn.items);
    case 'error': {
      const { name, message, stack, fields } = standIn;
      const error = name === 'YonderError' ? new YonderError('failed', message) : new Error(message);
      return Object.assign(error, fields, { name, stack });
    }
    default: {
      const invoke = importer.import(standIn.handle);
      const proxy = standIn.kind === 'function' ? proxyFor(invoke, 'apply') : iterableFor(invoke, signals);
      importer.adopt(proxy, standIn.handle, invoke);
      return proxy;
    }
  }
}

function iterableFor(invoke: Invoke, signals: AbortSignal[]): AsyncIterable<unknown> {
  return { [Symbol.asyncIterator]: () => iterate(invoke, signals) };
}

export function unpack({ root, slots, objects }: Packet, importer: Importer, signals: AbortSignal[]): unknown {
  for (const { copy, handle, ownMethods, inheritedMethods } of objects) {
    const invoke = importer.import(handle);
    for (const method of ownMethods) define(copy, method, proxyFor(invoke, { method }));
    for (const method of inheritedMethods) define(copy, method, proxyFor(invoke, { method }), false);
    importer.adopt(copy, handle, invoke);
  }
  for (const { holder, key, standIn } of slots) define(holder, key, revive(standIn, importer, signals));
  return root.value;
}
