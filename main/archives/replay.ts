import { ignore } from '../connectors/files/refusal';
import type { Source } from './source';

const KEPT = 8 * 1024 * 1024;
const IDLE_MS = 10_000;

interface Request {
  start: number;
  length: number;
  resolve(bytes: Uint8Array): void;
  reject(error: unknown): void;
}

/**
 * Reads at any place of a stream that can only start again from its beginning. Waiting reads are served in the
 * order of their places, and the last few megabytes are kept, so that it seldom has to.
 */
export class Replay implements Source {
  private stream?: AsyncIterator<Uint8Array>;
  /** They end at `position`. */
  private kept: Uint8Array[] = [];
  private keptFrom = 0;
  private position = 0;
  private readonly waiting: Request[] = [];
  private isServing = false;
  private timer?: NodeJS.Timeout;

  /** With `onIdle`, it lets go by itself once it is not read for a while. */
  constructor(
    private readonly begin: () => AsyncIterable<Uint8Array>,
    private readonly onIdle?: () => void,
  ) {}

  read(start: number, length: number): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ start, length, resolve, reject });
      if (!this.isServing) void this.serve();
    });
  }

  release(): void {
    if (!this.isServing) this.rewind();
  }

  private rewind(): void {
    this.stream?.return?.().catch(ignore);
    this.stream = undefined;
    this.kept = [];
    this.keptFrom = 0;
    this.position = 0;
  }

  private async serve(): Promise<void> {
    const { waiting, onIdle } = this;
    this.isServing = true;
    clearTimeout(this.timer);
    while (waiting.length > 0) {
      waiting.sort((a, b) => a.start - b.start);
      const ahead = waiting.findIndex(({ start }) => start >= this.keptFrom);
      if (ahead < 0) this.rewind();
      const [request] = waiting.splice(Math.max(ahead, 0), 1) as [Request];
      await this.take(request).then(request.resolve, (error: unknown) => {
        this.rewind();
        for (const { reject } of [request, ...waiting.splice(0)]) reject(error);
      });
    }
    this.isServing = false;
    if (!onIdle) return;
    this.timer = setTimeout(() => {
      this.rewind();
      onIdle();
    }, IDLE_MS).unref();
  }

  private async take({ start, length }: Request): Promise<Uint8Array> {
    this.stream ??= this.begin()[Symbol.asyncIterator]();
    const { kept, stream } = this;
    const end = start + length;
    while (this.position < end) {
      const { done, value } = await stream.next();
      if (done) break;
      kept.push(value);
      this.position += value.length;
      const needless = Math.min(start, this.position - KEPT);
      while (kept[0] && this.keptFrom + kept[0].length <= needless) this.keptFrom += kept.shift()?.length ?? 0;
    }
    const parts: Uint8Array[] = [];
    let at = this.keptFrom;
    for (const chunk of kept) {
      if (at < end && at + chunk.length > start) parts.push(chunk.subarray(Math.max(0, start - at), end - at));
      at += chunk.length;
    }
    return Buffer.concat(parts);
  }
}
