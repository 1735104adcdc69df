import { onAbort } from '../../app/abort';
import { Emitter } from '../../app/emitter';
import { messageOf } from '../../app/errors';
import type { Host } from '../host/host';
import { parseRemoteUrl, type RemoteUrl } from './parse';

/** More are dropped, so that a web page can't bury the window in questions. */
const MOST_WAITING = 4;

/** A link, or why it is refused. */
type Arrival = RemoteUrl | string;

/** Links from other programs wait here until a window can ask about them. */
class UrlInbox {
  private readonly waiting: Arrival[] = [];
  private readonly arrived = new Emitter<void>();

  add(text: string): void {
    if (this.waiting.length >= MOST_WAITING) return;
    try {
      this.waiting.push(parseRemoteUrl(text));
    } catch (error) {
      this.waiting.push(messageOf(error));
    }
    this.arrived.emit();
  }

  /** Resolves to nothing once `signal` aborts. */
  async next(signal: AbortSignal): Promise<Arrival | undefined> {
    while (this.waiting.length === 0 && !signal.aborted) {
      const stops: (() => void)[] = [];
      await new Promise<void>((wake) => stops.push(this.arrived.on(wake), onAbort(signal, wake)));
      for (const stop of stops) stop();
    }
    return signal.aborted ? undefined : this.waiting.shift();
  }
}

const inboxes = new WeakMap<Host, UrlInbox>();

export function urlInboxOf(host: Host): UrlInbox {
  const inbox = inboxes.get(host) ?? new UrlInbox();
  inboxes.set(host, inbox);
  return inbox;
}
