import { abortable, delay } from '../../app/abort';

const STEP_MS = 50;
const SMALLEST_PIECE = 4096;

/** The bandwidth limit. A new one applies at once, also to those who wait. */
export class Throttle {
  bytesPerSecond?: number;
  private turn: Promise<unknown> = Promise.resolve();
  private credit = 0;
  private lastRefill = 0;

  /** How much to move at a time, so that data flows evenly. */
  pieceOf(wanted: number): number {
    const { bytesPerSecond } = this;
    return bytesPerSecond ? Math.min(wanted, Math.max(SMALLEST_PIECE, Math.floor(bytesPerSecond / 8))) : wanted;
  }

  take(bytes: number, signal: AbortSignal): Promise<void> | undefined {
    if (!this.bytesPerSecond) return undefined;
    const paid = this.turn.then(() => this.pay(bytes, signal));
    this.turn = paid.catch(() => {});
    return abortable(paid, signal);
  }

  private async pay(bytes: number, signal: AbortSignal): Promise<void> {
    while (this.bytesPerSecond && !signal.aborted) {
      const now = Date.now();
      // Idle time earns next to nothing, so there is no burst after it.
      const earned = (Math.min(Math.max(now - this.lastRefill, 0), 4 * STEP_MS) * this.bytesPerSecond) / 1000;
      this.credit = Math.min(this.credit + earned, bytes + this.bytesPerSecond / 5);
      this.lastRefill = now;
      if (this.credit >= bytes) {
        this.credit -= bytes;
        return;
      }
      await delay(STEP_MS, signal);
    }
  }
}
