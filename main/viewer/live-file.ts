import { delay } from '../../app/abort';
import type { FileHandle, FileProvider } from '../../app/api/types/files';
import type { FileChange } from '../../app/contract/viewer';
import { cancelled, hasCode, messageOf } from '../../app/errors';
import { asBuffer } from '../connectors/files/buffers';
import { ignore } from '../connectors/files/refusal';
import { openHandle } from '../file-handle/handle';

const HEAD = 64 * 1024;
/** Files such as those of /proc give no size, so they are read to find it. */
const LARGEST_SIZELESS = 8 * 1024 * 1024;
const MARK = 256;

export interface Source {
  path: string;
  /** Connects if need be. */
  reach(): Promise<FileProvider>;
  /** Why the link is down, if it is. Following never connects by itself. */
  outage(): string | undefined;
}

interface Opened {
  provider: FileProvider;
  handle: FileHandle;
}

type Stamp = Awaited<ReturnType<FileHandle['stat']>>;

const isSame = (a: Stamp, b: Stamp): boolean => a.size === b.size && a.modified === b.modified;

/** The file that has a name, read through a handle that is opened again after a lost link or a rotation. */
export class LiveFile {
  size = 0;
  /** Goes up whenever the bytes before `size` are no longer those that were read. */
  generation = 0;
  private opened?: Promise<Opened>;
  private stamp: Stamp = { size: 0, modified: 0 };
  /** The last bytes before `size`. They tell a file that has grown from one that was emptied and filled again. */
  private mark?: Promise<Buffer | undefined>;

  private constructor(
    private readonly source: Source,
    private readonly signal: AbortSignal,
  ) {}

  /** It is closed when `signal` aborts. */
  static async open(source: Source, signal: AbortSignal): Promise<{ file: LiveFile; head: Buffer }> {
    const file = new LiveFile(source, signal);
    const [stamp, head] = await Promise.all([file.use(({ handle }) => handle.stat()), file.read(0, HEAD)]);
    const isSizeless = stamp.size === 0 && head.length > 0;
    file.settle(stamp, isSizeless ? (await file.read(0, LARGEST_SIZELESS)).length : stamp.size);
    return { file, head: head.subarray(0, file.size) };
  }

  async read(position: number, length: number): Promise<Buffer> {
    return asBuffer(await this.use(({ handle }) => handle.readAt(position, length)));
  }

  /** Ends only by an error. `grown` with the same size says that a wait is over. */
  async *follow(everyMs: number, signal: AbortSignal): AsyncGenerator<FileChange, never> {
    for (let waiting: string | undefined; ; await delay(everyMs, signal)) {
      let reason = this.source.outage();
      let kind: Awaited<ReturnType<LiveFile['check']>>;
      try {
        if (!reason) kind = await this.check();
      } catch (error) {
        if (this.signal.aborted) throw cancelled();
        reason = hasCode(error, 'not-found') ? 'The file is gone.' : (this.source.outage() ?? messageOf(error));
      }
      if (reason && reason !== waiting) yield { kind: 'waiting', reason };
      else if (!reason && (kind || waiting)) yield { kind: kind ?? 'grown', size: this.size };
      waiting = reason;
    }
  }

  /** What was added to a rotated file is told first, and the new file only once the old one is at rest. */
  private async check(): Promise<'grown' | 'truncated' | 'replaced' | undefined> {
    const stat = (): Promise<Stamp> => this.use(({ handle }) => handle.stat());
    const now = await stat();
    if (!isSame(now, this.stamp)) {
      const [before, mark] = [this.size, await this.mark];
      const isKept = now.size >= before && (!mark || mark.equals(await this.read(before - mark.length, mark.length)));
      this.settle(now);
      if (isKept) return now.size > before ? 'grown' : undefined;
      this.generation++;
      return 'truncated';
    }
    // SFTP tells no inode. If the open file stood still and the name shows another size or time, they are two files.
    const named = await this.use(({ provider }) => provider.stat(this.source.path, { signal: this.signal }));
    if (isSame(named, now) || !isSame(await stat(), now)) return undefined;
    const next = await this.openNow();
    const stamp = await next.handle.stat();
    // A provider may describe a link in its own way.
    const [kept, dropped] = isSame(stamp, now)
      ? [this.opened, Promise.resolve(next)]
      : [Promise.resolve(next), this.opened];
    dropped?.then(({ handle }) => handle.close()).catch(ignore);
    this.opened = kept;
    if (isSame(stamp, now)) return undefined;
    this.settle(stamp);
    this.generation++;
    return 'replaced';
  }

  private settle(stamp: Stamp, size = stamp.size): void {
    this.stamp = stamp;
    this.size = size;
    this.mark = this.read(Math.max(0, size - MARK), Math.min(size, MARK)).catch(ignore);
  }

  private async openNow(): Promise<Opened> {
    const provider = await this.source.reach();
    return { provider, handle: await openHandle(provider, this.source.path, 'r', { signal: this.signal }) };
  }

  private async use<T>(work: (opened: Opened) => Promise<T>, mayRetry = true): Promise<T> {
    this.opened ??= this.openNow();
    const { opened } = this;
    const forget = (): void => {
      if (this.opened === opened) this.opened = undefined;
    };
    const current = await opened.catch((error: unknown) => {
      forget();
      throw error;
    });
    try {
      return await work(current);
    } catch (error) {
      if (!hasCode(error, 'disconnected') && this.opened === opened) throw error;
      forget();
      current.handle.close().catch(ignore);
      if (!mayRetry || this.source.outage()) throw error;
      return this.use(work, false);
    }
  }
}
