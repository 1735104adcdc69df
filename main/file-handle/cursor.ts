import { tooLarge } from '../connectors/files/read-file';
import type { Storage } from './storage';

export const LARGEST_READ = 64 * 1024 * 1024;
const READ_AHEAD = 64 * 1024;
const NOTHING: Buffer = Buffer.alloc(0);

/** Reads on from a position, and a little ahead, so that a line does not cost a round trip. */
export class Cursor {
  private at = 0;
  private ahead = NOTHING;

  constructor(private readonly storage: Storage) {}

  get position(): number {
    return this.at;
  }

  /** Also forgets what was read ahead. */
  moveTo(position: number): void {
    this.at = position;
    this.ahead = NOTHING;
  }

  async read(size: number): Promise<Buffer> {
    const isUnbounded = size > LARGEST_READ;
    if (isUnbounded && (await this.storage.stat()).size - this.at > LARGEST_READ) throw tooLarge(LARGEST_READ);
    while (this.ahead.length < size && (await this.fill(isUnbounded ? 0 : size - this.ahead.length)));
    return this.take(size);
  }

  async readLine(size: number): Promise<Buffer> {
    for (let searched = 0; ; ) {
      const end = this.ahead.indexOf('\n', searched);
      if (end >= 0) return this.take(Math.min(size, end + 1));
      searched = this.ahead.length;
      if (searched >= size || !(await this.fill(0))) return this.take(size);
    }
  }

  /** Answers false at the end of the file. */
  private async fill(wanted: number): Promise<boolean> {
    const held = this.ahead.length;
    if (held > LARGEST_READ) throw tooLarge(LARGEST_READ);
    const more = await this.storage.read(this.at + held, Math.max(READ_AHEAD, wanted || held));
    this.ahead = Buffer.concat([this.ahead, more]);
    return more.length > 0;
  }

  private take(size: number): Buffer {
    const taken = this.ahead.subarray(0, size);
    this.ahead = this.ahead.subarray(taken.length);
    this.at += taken.length;
    return taken;
  }
}
