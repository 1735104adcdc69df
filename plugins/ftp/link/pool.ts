import { Failure, Refusal, toFailure } from '../errors';
import type { Session } from './session';

interface PoolOptions {
  home: string;
  timeoutMs: number;
  most: number;
  open(): Promise<Session>;
  lost(reason: Error): void;
}

/** The logins of one connection. FTP does one thing at a time on each, so more are made as work waits. */
export class Pool {
  readonly home: string;
  readonly timeoutMs: number;
  readonly features: Map<string, string>;
  /** Each ends a download that nobody reads just now, and so frees its login. */
  readonly resting = new Set<() => void>();
  private readonly busy = new Set<Session>();
  private idle: Session[];
  private waiting: (() => void)[] = [];
  /** Logins that are in use or being made. */
  private taken = 0;
  private uploads = 0;
  private most: number;
  private closed = false;

  constructor(
    first: Session,
    private readonly options: PoolOptions,
  ) {
    ({ home: this.home, timeoutMs: this.timeoutMs, most: this.most } = options);
    this.features = first.features;
    this.idle = [first];
  }

  get isBusy(): boolean {
    return this.taken > 0;
  }

  get isFull(): boolean {
    return this.taken >= this.most;
  }

  /** Rejects with a `Failure`. After any but a `Refusal`, the login is not used again. */
  async use<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const session = await this.take();
    this.busy.add(session);
    try {
      return await work(session);
    } catch (error) {
      const failure = toFailure(error);
      if (!(failure instanceof Refusal)) session.client.close();
      throw failure;
    } finally {
      this.busy.delete(session);
      this.idle.push(session);
      this.taken--;
      this.wake();
    }
  }

  /** Uploads get only half of the logins, as each may wait for a read from this same server. */
  async useForUpload<T>(work: (session: Session) => Promise<T>): Promise<T> {
    while (this.uploads >= Math.max(1, this.most >> 1)) await this.change();
    this.uploads++;
    try {
      return await this.use(work);
    } finally {
      this.uploads--;
      this.wake();
    }
  }

  /** Lets all who wait look again. */
  wake(): void {
    for (const resume of this.waiting.splice(0)) resume();
  }

  close(): void {
    this.closed = true;
    for (const end of this.resting) end();
    for (const { client } of [...this.idle, ...this.busy]) client.close();
    this.wake();
  }

  private change(): Promise<void> {
    return new Promise((resume) => this.waiting.push(resume));
  }

  private async take(): Promise<Session> {
    for (;;) {
      if (this.closed) throw new Failure('disconnected', 'The FTP server was disconnected.');
      if (this.isFull) {
        const [end] = this.resting;
        end?.();
        await this.change();
        continue;
      }
      this.taken++;
      // Servers end logins that rest.
      this.idle = this.idle.filter(({ client }) => !client.closed);
      const session = this.idle.pop() ?? (await this.another());
      if (session && !this.closed) return session;
      session?.client.close();
      this.taken--;
      this.wake();
    }
  }

  /** Gives nothing if the server takes no more logins than it has. */
  private async another(): Promise<Session | undefined> {
    try {
      return await this.options.open();
    } catch (error) {
      const alive = [...this.idle, ...this.busy].filter(({ client }) => !client.closed).length;
      if (alive > 0) {
        this.most = alive;
        return undefined;
      }
      const failure = toFailure(error);
      this.taken--;
      if (!this.closed) this.options.lost(failure);
      this.close();
      throw failure.code === 'unreachable' ? new Failure('disconnected', failure.message) : failure;
    }
  }
}
