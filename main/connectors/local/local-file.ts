import type { Dirent, Stats } from 'node:fs';
import { borrowBuffer, giveBack } from '../files/buffers';
import type { Attributes, OpenFile, Stamp } from '../files/file-system';
import { Refusal, unlessRefused } from '../files/refusal';
import { type CallName, call, type Result } from './calls';

export function kindOf(file: Stats | Dirent): Attributes['kind'] {
  if (file.isFile()) return 'file';
  if (file.isDirectory()) return 'folder';
  return file.isSymbolicLink() ? 'link' : 'special';
}

export function toAttributes(stats: Stats): Attributes {
  const { size, mtimeMs, mode, uid, gid } = stats;
  return { kind: kindOf(stats), size, modified: Math.floor(mtimeMs), mode: mode & 0o7777, uid, gid };
}

/** The times to set for access and change. Node takes seconds as a float, and rounds down. */
export function timesOf(modified: number): [number, number | Date] {
  return [Date.now() / 1000, modified < 0 ? new Date(modified) : (modified + 0.01) / 1000];
}

export class LocalFile implements OpenFile {
  readonly chunkSize = 1020 * 1024;
  private underWay = 0;
  private closing?: Promise<void>;
  private onIdle?: () => void;

  constructor(private readonly descriptor: number) {}

  async stat(): Promise<Attributes> {
    return toAttributes(await this.call('fstat'));
  }

  async read(position: number, length: number): Promise<Uint8Array> {
    const buffer = borrowBuffer(length);
    const count = await this.call('read', buffer, 0, length, position);
    if (count * 2 >= length) return buffer.subarray(0, count);
    // A copy, so that a short read does not hold on to the whole buffer.
    const bytes = Buffer.from(buffer.subarray(0, count));
    giveBack(buffer);
    return bytes;
  }

  async write(position: number, bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length; )
      done += await this.call('write', bytes, done, bytes.length - done, position + done);
  }

  truncate(size: number): Promise<void> {
    return this.call('ftruncate', size);
  }

  setMode(mode: number): Promise<void> {
    return this.call('fchmod', mode);
  }

  setOwner(uid: number, gid: number): Promise<void> {
    return this.call('fchown', uid, gid);
  }

  async stamp({ mode, modified }: Stamp): Promise<void> {
    if (modified !== undefined) await this.call('futimes', ...timesOf(modified));
    if (mode !== undefined) await this.setMode(mode);
  }

  sync(): Promise<void> {
    return unlessRefused(this.call('fsync'), 'invalid', 'unsupported');
  }

  /** Waits for the calls that are under way, as the descriptor may pass to another file at once. */
  close(): Promise<void> {
    this.closing ??= new Promise<void>((resolve) => {
      this.onIdle = resolve;
      if (this.underWay === 0) resolve();
    }).then(() => call('close', this.descriptor));
    return this.closing;
  }

  private async call<N extends CallName>(name: N, ...args: unknown[]): Promise<Result<N>> {
    if (this.closing) throw new Refusal('failed', 'the file is closed');
    this.underWay++;
    try {
      return await call(name, this.descriptor, ...args);
    } finally {
      if (--this.underWay === 0) this.onIdle?.();
    }
  }
}
