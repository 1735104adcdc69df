import { isRefusal, Refusal } from '../connectors/files/refusal';
import { pace } from '../connectors/pace';

const MOST_BYTES = 40 * 1024 * 1024;

/** A refusal with no reason to open something, as from a server that has run out of handles. */
class Crowded extends Refusal {}

export function mayBeCrowded<T>(opening: Promise<T>): Promise<T> {
  return opening.catch((error: unknown) => {
    throw isRefusal(error, 'failed') ? new Crowded('failed', error.message) : error;
  });
}

/** Tasks that run side by side. Only their number is kept. */
export class Tasks {
  private running = 0;
  private failure?: { error: unknown };
  private onIdle?: () => void;

  get failed(): boolean {
    return this.failure !== undefined;
  }

  add(task: Promise<unknown>): void {
    this.running++;
    task.then(this.ended, (error: unknown) => {
      this.failure ??= { error };
      this.ended();
    });
  }

  /** Waits for all, and then throws the first error. */
  async finish(): Promise<void> {
    if (this.running > 0) {
      await new Promise<void>((resolve) => {
        this.onIdle = resolve;
      });
    }
    if (this.failure) throw this.failure.error;
  }

  private readonly ended = (): void => {
    if (--this.running === 0) this.onIdle?.();
  };
}

/** Bounds how many tasks run and how much memory they hold, and learns how many handles a server has. */
export class Gate {
  private limit: number;
  private running = 0;
  private bytes = 0;
  /** A refusal turned out not to be for want of handles, so the limit may grow back. */
  private recovering = false;
  private readonly waiting: { bytes: number; admit(): void }[] = [];

  constructor(private readonly most: number) {
    this.limit = most;
  }

  /** Each call is followed by one of `inside` or `leave`. */
  async enter(bytes = 0): Promise<void> {
    await pace();
    if (this.waiting.length === 0 && this.take(bytes)) return;
    await new Promise<void>((admit) => this.waiting.push({ bytes, admit }));
  }

  leave(bytes = 0): void {
    this.running--;
    this.bytes -= bytes;
    while (this.waiting[0] && this.take(this.waiting[0].bytes)) this.waiting.shift()?.admit();
  }

  /** Runs `work`, and again in less company while it is crowded out. */
  async inside<T>(work: () => Promise<T>, bytes = 0): Promise<T> {
    for (;;) {
      const { limit } = this;
      const alone = limit === 1 && this.running === 1;
      try {
        const result = await work();
        if (this.recovering && this.limit < this.most) this.limit++;
        return result;
      } catch (error) {
        if (!(error instanceof Crowded)) throw error;
        this.recovering = alone;
        if (alone) throw error;
        if (this.limit >= limit) this.limit = Math.max(1, Math.min(limit, this.running) >> 1);
      } finally {
        this.leave(bytes);
      }
      await this.enter(bytes);
    }
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    await this.enter();
    return this.inside(work);
  }

  /** Stops starting tasks after one has failed. */
  async each<T>(items: Iterable<T>, work: (item: T) => Promise<unknown>): Promise<void> {
    const tasks = new Tasks();
    for (const item of items) {
      if (tasks.failed) break;
      await this.enter();
      tasks.add(this.inside(() => work(item)));
    }
    await tasks.finish();
  }

  private take(bytes: number): boolean {
    if (this.running > 0 && (this.running >= this.limit || this.bytes + bytes > MOST_BYTES)) return false;
    this.running++;
    this.bytes += bytes;
    return true;
  }
}

/**
 * Visits folders side by side. A visit calls `release` before it waits for the folders below it,
 * which would otherwise wait for its place.
 */
export async function eachFolder<T>(
  gate: Gate,
  folders: Iterable<T>,
  visit: (folder: T, release: () => void) => Promise<unknown>,
): Promise<void> {
  const tasks = new Tasks();
  for (const folder of folders) {
    if (tasks.failed) break;
    await gate.enter();
    let held = true;
    const release = (): void => {
      if (held) gate.leave();
      held = false;
    };
    tasks.add(visit(folder, release).finally(release));
  }
  await tasks.finish();
}
