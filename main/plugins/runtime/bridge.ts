import { onAbort } from '../../../app/abort';
import { cancelled } from '../../../app/errors';
import { lendingOf } from './lent';
import type { BridgeMessage, Operation, Packet } from './messages';
import { type Exporter, pack } from './pack';
import { Signals } from './signals';
import { type Importer, type Invoke, type IteratorStep, unpack } from './unpack';

const ROOT_HANDLE = 0;

export interface BridgeOptions {
  post(message: BridgeMessage): void;
  /** What the other side reaches through `callRoot`. */
  root?: object;
  /** A call rejects as soon as a signal among its arguments aborts, whatever the other side does. */
  cancelsAtOnce?: boolean;
}

interface PendingCall {
  signals: AbortSignal[];
  /** What stands here for the object that was called. */
  proxy?: object;
  settle(failed: boolean, result: unknown): void;
}

type Callable = (...args: unknown[]) => unknown;

function stepsOf(iterable: AsyncIterable<unknown>): IteratorStep {
  const iterator = iterable[Symbol.asyncIterator]();
  return async (move) => {
    const { done, value } = (await iterator[move]?.()) ?? { done: true };
    return done ? { done, value: undefined } : { value };
  };
}

function perform(target: unknown, operation: Operation, args: unknown[]): unknown {
  if (operation === 'apply') return (target as Callable)(...args);
  if (operation === 'iterate') return stepsOf(target as AsyncIterable<unknown>);
  return Reflect.apply(Reflect.get(target as object, operation.method), target, args);
}

/** One end of a link between two threads, over which values are used as if they were local and async. */
export class Bridge {
  /** How many calls of the other side are still being worked on here. */
  serving = 0;
  private lastId = ROOT_HANDLE;
  private closedBy?: Error;
  private readonly pending = new Map<number, PendingCall>();
  private readonly exported = new Map<number, unknown>();
  /** `invoke` is held so that the handle lives as long as its proxy. */
  private readonly origins = new WeakMap<object, { handle: number; invoke: Invoke }>();
  private readonly proxies = new WeakMap<Invoke, object>();
  private readonly collected = new FinalizationRegistry<number>((handle) => this.send({ type: 'release', handle }));
  private readonly signals = new Signals((message) => this.send(message));
  private readonly importer: Importer = {
    import: (handle) => {
      const invoke: Invoke = (operation, args) => this.call(handle, operation, args, this.proxies.get(invoke));
      this.collected.register(invoke, handle);
      return invoke;
    },
    adopt: (proxy, handle, invoke) => {
      this.origins.set(proxy, { handle, invoke });
      this.proxies.set(invoke, proxy);
    },
    original: (handle) => this.exported.get(handle),
    importSignal: (id, aborted) => this.signals.import(id, aborted),
  };

  constructor(private readonly options: BridgeOptions) {
    this.exported.set(ROOT_HANDLE, options.root);
  }

  /** The ids of our calls that wait for an answer. */
  get waiting(): number[] {
    return [...this.pending.keys()];
  }

  callRoot(method: string, ...args: unknown[]): Promise<unknown> {
    return this.call(ROOT_HANDLE, { method }, args);
  }

  receive(message: BridgeMessage): void {
    if (this.closedBy) return;
    if (message.type === 'call') void this.serve(message);
    else if (message.type === 'release') this.release(message.handle);
    else if (message.type === 'abort') this.signals.abort(message.id);
    else if (message.type === 'forget-signal') this.signals.forget(message.id);
    else if (message.type === 'answer') {
      const call = this.pending.get(message.id);
      // An answer to a cancelled call is unpacked too, so that its handles get released.
      const result = unpack(message.result, this.importer, call?.signals ?? []);
      if (call?.proxy) Object.assign(call.proxy, message.properties);
      call?.settle(message.failed, result);
    }
  }

  /** Pending and later calls reject with `reason`, and the other side's signals abort. */
  close(reason: Error): void {
    this.closedBy ??= reason;
    for (const call of this.pending.values()) call.settle(true, reason);
    this.signals.abortAll();
    for (const handle of this.exported.keys()) this.release(handle);
  }

  private release(handle: number): void {
    lendingOf(this.exported.get(handle))?.release();
    this.exported.delete(handle);
  }

  private send(message: BridgeMessage): void {
    if (!this.closedBy) this.options.post(message);
  }

  /** Returns the signals that `value` holds. */
  private sendValue(value: unknown, toMessage: (packet: Packet) => BridgeMessage): AbortSignal[] {
    const signals = new Set<AbortSignal>();
    const handles = new Map<number, object>();
    const exporter: Exporter = {
      originOf: (proxy) => this.origins.get(proxy)?.handle,
      export: (original) => {
        handles.set(++this.lastId, original);
        return this.lastId;
      },
      exportSignal: (signal) => {
        signals.add(signal);
        return this.signals.export(signal);
      },
    };
    this.send(toMessage(pack(value, exporter)));
    for (const [handle, original] of handles) {
      if (this.closedBy) lendingOf(original)?.release();
      else this.exported.set(handle, original);
    }
    return [...signals];
  }

  private call(handle: number, operation: Operation, values: unknown[], proxy?: object): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.closedBy) throw this.closedBy;
      const id = ++this.lastId;
      const found = this.sendValue(values, (args) => ({ type: 'call', id, handle, operation, args }));
      const signals = this.options.cancelsAtOnce ? found : [];
      const listeners: (() => void)[] = [];
      const settle = (failed: boolean, result: unknown): void => {
        this.pending.delete(id);
        for (const stop of listeners) stop();
        (failed ? reject : resolve)(result);
      };
      this.pending.set(id, { signals, proxy, settle });
      if (signals.some(({ aborted }) => aborted)) settle(true, cancelled());
      else listeners.push(...signals.map((signal) => onAbort(signal, () => settle(true, cancelled()))));
    });
  }

  private async serve({ id, handle, operation, args }: Extract<BridgeMessage, { type: 'call' }>): Promise<void> {
    const lending = lendingOf(this.exported.get(handle));
    const answer = (failed: boolean, value: unknown): unknown =>
      this.sendValue(value, (result) => ({ type: 'answer', id, failed, result, properties: lending?.properties() }));
    this.serving++;
    try {
      answer(false, await perform(this.exported.get(handle), operation, unpack(args, this.importer, []) as unknown[]));
    } catch (error) {
      try {
        answer(true, error);
      } catch (packingError) {
        answer(true, packingError);
      }
    } finally {
      this.serving--;
    }
  }
}
