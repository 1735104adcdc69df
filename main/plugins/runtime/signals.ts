import { setMaxListeners } from 'node:events';
import type { BridgeMessage } from './messages';

/**
 * Mirrors AbortSignals across the bridge. A mirror lives as long as its source does, as all that holds on to
 * a mirror may be its own listeners.
 */
export class Signals {
  private lastId = 0;
  private readonly ids = new WeakMap<AbortSignal, number>();
  private readonly mirrors = new Map<number, AbortController>();
  private readonly collected = new FinalizationRegistry<number>((id) => this.send({ type: 'forget-signal', id }));

  constructor(private readonly send: (message: BridgeMessage) => void) {}

  export(signal: AbortSignal): number {
    const known = this.ids.get(signal);
    if (known !== undefined) return known;
    const id = ++this.lastId;
    this.ids.set(signal, id);
    // It comes back as itself, with each of the calls that a plug-in makes at once.
    setMaxListeners(0, signal);
    this.collected.register(signal, id);
    signal.addEventListener('abort', () => this.send({ type: 'abort', id }), { once: true });
    return id;
  }

  import(id: number, aborted: boolean): AbortSignal {
    const mirror = this.mirrors.get(id) ?? new AbortController();
    this.mirrors.set(id, mirror);
    // A plug-in may pass one signal to many calls at once, which Node would report as a leak.
    setMaxListeners(0, mirror.signal);
    if (aborted) mirror.abort();
    return mirror.signal;
  }

  abort(id: number): void {
    this.mirrors.get(id)?.abort();
  }

  forget(id: number): void {
    this.mirrors.delete(id);
  }

  abortAll(): void {
    for (const mirror of this.mirrors.values()) mirror.abort();
    this.mirrors.clear();
  }
}
