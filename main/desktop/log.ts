import { appendFile, mkdir, rename, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { printable } from '../../app/text/printable';

const LARGEST_BYTES = 1024 * 1024;
const LONGEST_LINE = 2000;
/** A disk that hangs must not fill the memory. */
const MOST_WAITING = 200;

/** Two files of at most 1 MiB. It never fails: a log that can't be written is no reason to stop. */
export class Log {
  readonly path: string;
  private waiting: string[] = [];
  private last = Promise.resolve();

  constructor(dataFolder: string) {
    this.path = join(dataFolder, 'logs', 'yonder.log');
  }

  /** `text` must be Yonder's own words: nothing that a user typed, or a host or a plug-in said. */
  write(level: 'info' | 'error', text: string): void {
    if (this.waiting.length >= MOST_WAITING) return;
    const line = `${new Date().toISOString()} ${level.padEnd(5)} ${printable(text).slice(0, LONGEST_LINE)}\n`;
    if (this.waiting.push(line) === 1) this.last = this.last.then(() => this.flush()).catch(() => {});
  }

  settle(): Promise<void> {
    return this.last;
  }

  private async flush(): Promise<void> {
    const lines = this.waiting.splice(0);
    await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
    let { size } = await stat(this.path).catch(() => ({ size: 0 }));
    for (const line of lines) {
      if (size + Buffer.byteLength(line) > LARGEST_BYTES) {
        await rename(this.path, this.path.replace(/log$/, 'old.log'));
        size = 0;
      }
      await appendFile(this.path, line, { mode: 0o600 });
      size += Buffer.byteLength(line);
    }
  }
}
