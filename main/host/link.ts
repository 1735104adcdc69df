import { abortable, delay } from '../../app/abort';
import type { ConnectorService } from '../../app/api/types/connectors';
import type { Ui } from '../../app/api/types/ui';
import { cancelled, hasCode, messageOf, throwIfAborted } from '../../app/errors';
import type { LinkState } from '../../app/tree/state';
import { UNATTENDED } from './client';

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 30_000;

interface Attempt {
  done: Promise<void>;
  stop: AbortController;
  attended: boolean;
  waiting: number;
}

const isPassing = (error: unknown): boolean => hasCode(error, 'unreachable', 'timeout', 'disconnected');

/** Keeps a connector service connected: one attempt for all who wait, and quiet retries after a lost link. */
export class Link {
  state: LinkState = { status: 'disconnected' };
  private attempt?: Attempt;
  private retrying?: AbortController;

  constructor(
    readonly service: ConnectorService,
    private readonly onChange: () => void,
  ) {}

  /** The attempt ends when the last one who waits for it gives up. */
  async connect(ui: Ui, signal?: AbortSignal): Promise<void> {
    // A quiet attempt may fail for want of an answer that this caller can give.
    if (this.attempt && !this.attempt.attended)
      await abortable(
        this.attempt.done.catch(() => {}),
        signal,
      );
    throwIfAborted(signal);
    if (this.state.status === 'connected') return;
    const attempt = this.attempt ?? this.start(ui);
    attempt.waiting++;
    try {
      await abortable(attempt.done, signal);
    } finally {
      if (--attempt.waiting === 0 && this.attempt === attempt) this.abandon();
    }
  }

  async disconnect(): Promise<void> {
    this.stopRetrying();
    this.abandon();
    this.set({ status: 'disconnected' });
    await this.service.disconnect();
  }

  private abandon(): void {
    this.attempt?.stop.abort();
    this.attempt = undefined;
    if (!this.retrying) this.set({ status: 'disconnected' });
  }

  private start(ui: Ui): Attempt {
    const stop = new AbortController();
    const lost = (reason: Error): void => {
      if (!stop.signal.aborted && this.state.status === 'connected') void this.retry(messageOf(reason));
    };
    const connecting = (async () => this.service.connect({ signal: stop.signal, ui, lost }))();
    const done = abortable(connecting, stop.signal).then(
      () => this.finish(stop, { status: 'connected' }),
      (error: unknown) => {
        const status = this.retrying && isPassing(error) ? 'reconnecting' : 'failed';
        this.finish(
          stop,
          hasCode(error, 'cancelled') ? { status: 'disconnected' } : { status, reason: messageOf(error) },
        );
        throw error;
      },
    );
    this.attempt = { done, stop, attended: ui !== UNATTENDED, waiting: 0 };
    if (!this.retrying) this.set({ status: 'connecting' });
    return this.attempt;
  }

  private finish(stop: AbortController, state: LinkState): void {
    if (stop.signal.aborted) throw cancelled();
    this.attempt = undefined;
    if (state.status !== 'reconnecting') this.stopRetrying();
    this.set(state);
  }

  private async retry(reason: string): Promise<void> {
    const retrying = new AbortController();
    this.retrying = retrying;
    this.set({ status: 'reconnecting', reason });
    for (let wait = FIRST_RETRY_MS; !retrying.signal.aborted; wait = Math.min(wait * 2, LONGEST_RETRY_MS)) {
      // The outcome is in `state`, and whatever ends the retries aborts the signal.
      await delay(wait, retrying.signal)
        .then(() => (this.attempt ?? this.start(UNATTENDED)).done)
        .catch(() => {});
    }
  }

  private stopRetrying(): void {
    this.retrying?.abort();
    this.retrying = undefined;
  }

  private set(state: LinkState): void {
    if (state.status === this.state.status && state.reason === this.state.reason) return;
    this.state = state;
    this.onChange();
  }
}
