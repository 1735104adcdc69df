const MIB = 1024 * 1024;
const [SMALLEST, FIRST, LARGEST] = [MIB / 8, 2 * MIB, 24 * MIB];
/** How long a click may wait behind file data, beyond two round trips. */
const QUEUE_MS = 100;
const JITTER_MS = 10;
/** More in flight than a link this fast could carry only fills buffers. */
const FASTEST_BYTES_PER_MS = 0.4 * MIB;

/** Keeps as much data in flight on a link as fills it, and no more: whatever else uses the link waits behind that. */
export class Flow {
  private window = FIRST;
  private inFlight = 0;
  private quickest = Number.POSITIVE_INFINITY;
  private readonly waiting: { bytes: number; admit(): void }[] = [];

  constructor(private readonly now: () => number = () => performance.now()) {}

  async carry<T>(bytes: number, send: () => Promise<T>): Promise<T> {
    if (this.waiting.length > 0 || !this.take(bytes)) {
      await new Promise<void>((admit) => this.waiting.push({ bytes, admit }));
    }
    const start = this.now();
    try {
      const result = await send();
      this.adapt(bytes, this.now() - start);
      return result;
    } finally {
      this.inFlight -= bytes;
      while (this.waiting[0] && this.take(this.waiting[0].bytes)) this.waiting.shift()?.admit();
    }
  }

  private adapt(bytes: number, took: number): void {
    this.quickest = Math.min(this.quickest, took);
    const patience = 2 * this.quickest + Math.min(QUEUE_MS, 2 * this.quickest + JITTER_MS);
    if (took > patience) this.window = Math.max(SMALLEST, this.window - bytes / 2);
    else if (this.waiting.length > 0) this.window += bytes;
    this.window = Math.min(this.window, LARGEST, Math.max(MIB, this.quickest * FASTEST_BYTES_PER_MS));
  }

  private take(bytes: number): boolean {
    if (this.inFlight > 0 && this.inFlight + bytes > this.window) return false;
    this.inFlight += bytes;
    return true;
  }
}
