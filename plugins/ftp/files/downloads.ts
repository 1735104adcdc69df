import { PassThrough } from 'node:stream';
import { FTPError } from 'basic-ftp';
import type { Pool } from '../link/pool';
import type { Session } from '../link/session';
import { onWire } from './wire';

const REST_MS = 2000;
const READ_AHEAD = 1024 * 1024;

/** One RETR, from `position` to the end of the file. */
class Download {
  private readonly stream = new PassThrough({ highWaterMark: READ_AHEAD }).on('error', () => {});
  private readonly chunks: AsyncIterator<Buffer> = this.stream[Symbol.asyncIterator]();
  private readonly done: Promise<void>;
  private left: Buffer = Buffer.alloc(0);
  /** Only while the transfer runs. */
  session?: Session;

  constructor(
    pool: Pool,
    readonly path: string,
    public position: number,
  ) {
    const name = onWire(path);
    this.done = pool.use(async (session) => {
      this.session = session;
      try {
        await session.client.downloadTo(this.stream, name, position);
      } catch (error) {
        // Some servers refuse to start past the end.
        if (!(error instanceof FTPError && error.code === 554 && (await session.client.size(name)) <= position))
          throw error;
      } finally {
        this.session = undefined;
      }
    });
    this.done.catch((error: Error) => this.stream.destroy(error));
  }

  async read(length: number): Promise<Uint8Array> {
    const parts: Buffer[] = [];
    for (let missing = length; missing > 0; ) {
      if (this.left.length === 0) {
        const next = await this.chunks.next().catch(async (error: unknown) => {
          await this.done;
          throw error;
        });
        // Only the server's last word tells the end of the file from a transfer that broke off.
        if (next.done) {
          await this.done;
          break;
        }
        this.left = next.value;
      }
      const part = this.left.subarray(0, missing);
      this.left = this.left.subarray(part.length);
      parts.push(part);
      missing -= part.length;
      this.position += part.length;
    }
    return Buffer.concat(parts);
  }

  /** Servers differ in how they answer ABOR, so the login is given up instead. */
  end(): void {
    this.session?.client.close();
    this.stream.destroy();
  }
}

/** Reads ranges. A download rests for a moment after each, so that the next range can go on with it. */
export class Downloads {
  private readonly resting = new Map<Download, () => void>();

  constructor(private readonly pool: () => Pool) {}

  async read(path: string, start: number, length: number): Promise<Uint8Array> {
    const pool = this.pool();
    if (length === 0) return new Uint8Array();
    const known = [...this.resting.keys()].find((other) => other.path === path && other.position === start);
    if (known) this.resting.get(known)?.();
    const download = known ?? new Download(pool, path, start);
    const bytes = await download.read(length);
    if (bytes.length === length) this.rest(download, pool);
    return bytes;
  }

  /** What was read ahead of this file may be out of date. */
  forget(path: string): void {
    for (const [download, wake] of this.resting) {
      if (download.path !== path) continue;
      wake();
      download.end();
    }
  }

  private rest(download: Download, pool: Pool): void {
    const wake = (): void => {
      clearTimeout(timer);
      this.resting.delete(download);
      pool.resting.delete(end);
    };
    const end = (): void => {
      wake();
      download.end();
      pool.wake();
    };
    const timer = setTimeout(end, REST_MS).unref();
    this.resting.set(download, wake);
    if (!download.session) return;
    pool.resting.add(end);
    // Not at once: the next range is usually on its way.
    if (pool.isFull) setTimeout(() => pool.wake(), 50).unref();
  }
}
