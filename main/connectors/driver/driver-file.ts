import type { DriverWriter } from '../../../app/api/types/file-driver';
import type { Attributes, OpenFile, Stamp } from '../files/file-system';
import { ignore, Refusal } from '../files/refusal';

/** What an open file needs of its system. Each rejects as a system call does. */
export interface FileCalls {
  stat(): Promise<Attributes>;
  stamp(stamp: Stamp): Promise<void>;
  read(position: number, length: number): Promise<Uint8Array>;
  writer(how: 'create' | 'append'): Promise<DriverWriter>;
}

/** A file that is read by ranges and written as a stream: anew from its start, or on from its end. */
export class DriverFile implements OpenFile {
  readonly chunkSize = 1024 * 1024;
  private last: Promise<unknown> = Promise.resolve();
  /** Where a read came to the end. Asking again would cost a transfer. */
  private foundEnd = Number.POSITIVE_INFINITY;
  private failure?: unknown;

  constructor(
    private readonly calls: FileCalls,
    private size = 0,
    private writer?: DriverWriter,
  ) {}

  read(position: number, length: number): Promise<Uint8Array> {
    return this.inTurn(async () => {
      if (position >= this.foundEnd) return new Uint8Array();
      const bytes = await this.calls.read(position, length);
      if (bytes.length < length) this.foundEnd = position + bytes.length;
      return bytes;
    });
  }

  write(position: number, bytes: Uint8Array): Promise<void> {
    return this.inTurn(async () => {
      // What came after a failed write would be stored in its place.
      if (this.failure) throw this.failure;
      try {
        await (await this.writerAt(position)).write(bytes);
        this.size = position + bytes.length;
      } catch (error) {
        this.failure = error;
        throw error;
      }
    });
  }

  truncate(size: number): Promise<void> {
    return this.inTurn(async () => {
      if (size !== this.size) await this.writerAt(size);
    });
  }

  stat(): Promise<Attributes> {
    return this.sync().then(() => this.calls.stat());
  }

  stamp(stamp: Stamp): Promise<void> {
    return this.sync().then(() => this.calls.stamp(stamp));
  }

  setMode(mode: number): Promise<void> {
    return this.stamp({ mode });
  }

  async setOwner(): Promise<void> {
    throw new Refusal('unsupported');
  }

  sync(): Promise<void> {
    return this.inTurn(async () => {
      const { writer } = this;
      this.writer = undefined;
      await writer?.close().catch((error: unknown) => {
        this.failure ??= error;
      });
      // Callers pass over a refused `stamp` or `stat`, so a failed upload is told again until the file is closed.
      if (this.failure) throw this.failure;
    });
  }

  close(): Promise<void> {
    return this.sync();
  }

  private async writerAt(position: number): Promise<DriverWriter> {
    if (position !== this.size && (position > 0 || this.writer))
      throw new Refusal('unsupported', 'this host writes a file only from its start or at its end');
    this.writer ??= await this.calls.writer(position === 0 ? 'create' : 'append');
    this.size = position;
    return this.writer;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work);
    this.last = result.catch(ignore);
    return result;
  }
}
