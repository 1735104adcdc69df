import { PLAIN, readColours, type Span, type Style } from './colours';
import { LONGEST_LINE } from './limits';
import type { Output, Stream } from './model';

export interface Line {
  stream: Stream;
  /** With its escape codes. */
  raw: string;
  /** At its start. */
  style: Style;
  /** The step that printed it. */
  step?: Output;
}

export function spansOf({ raw, style }: Line): Span[] {
  return readColours(raw.replace(/\r$/, ''), style).spans;
}

export function plainText(line: Line): string {
  return spansOf(line)
    .map(({ text }) => text)
    .join('');
}

const styleAfter = (raw: string, before: Style): Style =>
  raw.includes('\x1b') ? readColours(raw, before).after : before;

/** Not within a character or a short escape code. */
function breakIn(raw: string): number {
  const code = raw.lastIndexOf('\x1b', LONGEST_LINE);
  if (code > LONGEST_LINE - 40) return code;
  return /[\udc00-\udfff]/.test(raw.charAt(LONGEST_LINE)) ? LONGEST_LINE - 1 : LONGEST_LINE;
}

/** The last lines of a job's output. */
export class Transcript {
  lines: Line[] = [];
  /** How many went before `lines`. */
  dropped = 0;
  private size = 0;
  private step?: Output;
  private open: Partial<Record<Stream, Line>> = {};
  private styles: Partial<Record<Stream, Style>> = {};

  constructor(
    private readonly mostLines: number,
    private readonly mostCharacters: number,
  ) {}

  add(output: Output): void {
    const { stream, text } = output;
    if (stream === 'step') {
      [this.step, this.open, this.styles] = [output, {}, {}];
      this.write('note', text && `${text}\n`);
      this.write('step', `${output.command?.trim()}\n`);
    } else this.write(stream, stream === 'note' ? `${text}\n` : text);
    this.trim();
  }

  private write(stream: Stream, text: string): void {
    const pieces = text.split('\n');
    for (const [at, piece] of pieces.entries()) {
      const isLast = at === pieces.length - 1;
      if (isLast && piece === '') break;
      const line = this.append(stream, piece);
      if (!isLast) this.close(line);
    }
  }

  private append(stream: Stream, piece: string): Line {
    let line = this.open[stream] ?? this.begin(stream);
    this.size += piece.length;
    line.raw += piece;
    if (piece.includes('\r')) this.squeezeReturns(line);
    // What comes after a carriage return replaces the line, as progress bars expect.
    const restart = line.raw.includes('\r') ? line.raw.replace(/\r$/, '').lastIndexOf('\r') + 1 : 0;
    if (restart > 0) {
      line.style = styleAfter(line.raw.slice(0, restart), line.style);
      line.raw = line.raw.slice(restart);
      this.size -= restart;
    }
    while (line.raw.length > LONGEST_LINE) {
      const [whole, end] = [line.raw, breakIn(line.raw)];
      line.raw = whole.slice(0, end);
      this.close(line);
      line = this.begin(stream);
      line.raw = whole.slice(end);
    }
    return line;
  }

  private squeezeReturns(line: Line): void {
    const raw = line.raw.replace(/\r+/g, '\r');
    this.size -= line.raw.length - raw.length;
    line.raw = raw;
  }

  private begin(stream: Stream): Line {
    const line = { stream, raw: '', style: this.styles[stream] ?? PLAIN, step: this.step };
    this.open[stream] = line;
    this.lines.push(line);
    return line;
  }

  private close({ stream, raw, style }: Line): void {
    this.styles[stream] = styleAfter(raw, style);
    this.open[stream] = undefined;
  }

  private trim(): void {
    let count = 0;
    for (const line of this.lines) {
      if (this.lines.length - count <= this.mostLines && this.size <= this.mostCharacters) break;
      if (this.open[line.stream] === line) this.close(line);
      this.size -= line.raw.length;
      count++;
    }
    this.lines.splice(0, count);
    this.dropped += count;
  }
}
