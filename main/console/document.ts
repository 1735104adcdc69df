import { YonderError } from '../../app/errors';
import { PlainLines } from './plain-lines';

/** In UTF-16 units: of the text that is not yet read, and again of what is. */
const MOST_KEPT = 2 * 1024 * 1024;
const SLICE = 64 * 1024;

/** The plain text of a console. Writing only stores, so it costs nothing while no plug-in listens. */
export class ConsoleDocument {
  /** The offset of the oldest line that is kept. */
  start = 0;
  private finished = '';
  private readonly lines = new PlainLines();
  private backlog: string[] = [];
  private backlogSize = 0;

  /** Where the unfinished line starts. */
  get settled(): number {
    return this.start + this.finished.length;
  }

  get unfinished(): string {
    return this.lines.unfinished;
  }

  get isBehind(): boolean {
    return this.backlog.length > 0;
  }

  write(text: string): void {
    for (let at = 0; at < text.length; at += SLICE) {
      const slice = text.slice(at, at + SLICE);
      const last = this.backlog.at(-1);
      if (last !== undefined && last.length + slice.length <= SLICE)
        this.backlog[this.backlog.length - 1] = last + slice;
      else this.backlog.push(slice);
    }
    this.backlogSize += text.length;
    while (this.backlogSize > MOST_KEPT) this.nextSlice();
  }

  /** Reads one slice of what was written. */
  advance(): void {
    const lines = this.lines.take(this.nextSlice());
    if (lines.length > 0) this.finished += `${lines.join('\n')}\n`;
    if (this.finished.length <= MOST_KEPT) return;
    const cut = this.finished.indexOf('\n', MOST_KEPT / 2) + 1;
    this.finished = this.finished.slice(cut);
    this.start += cut;
  }

  /** About a slice of whole lines, from the start of one. */
  linesFrom(offset: number): string {
    const from = offset - this.start;
    return this.finished.slice(from, this.finished.indexOf('\n', from + SLICE) + 1 || undefined);
  }

  get(offset: number, length: number): string {
    const isWhole = Number.isInteger(offset) && Number.isInteger(length) && length >= 0;
    if (!isWhole || offset < this.start || offset + length > this.settled + this.unfinished.length)
      throw new YonderError('not-found', `The console has no text of length ${length} at ${offset}.`);
    const text = offset + length > this.settled ? this.finished + this.unfinished : this.finished;
    return text.slice(offset - this.start, offset - this.start + length);
  }

  lineAt(offset: number): { offset: number; text: string } {
    if (offset >= this.settled) return { offset: this.settled, text: this.unfinished };
    const at = offset - this.start;
    const from = at === 0 ? 0 : this.finished.lastIndexOf('\n', at - 1) + 1;
    return { offset: this.start + from, text: this.finished.slice(from, this.finished.indexOf('\n', at)) };
  }

  private nextSlice(): string {
    const slice = this.backlog.shift() ?? '';
    this.backlogSize -= slice.length;
    return slice;
  }
}
