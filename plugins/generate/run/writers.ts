import { withinOutputLimit } from '../limits';
import type { Budget } from './budget';

export interface Writer {
  readonly atLineStart: boolean;
  write(text: string): void;
}

export class TextWriter implements Writer {
  text = '';
  atLineStart = true;

  constructor(private readonly budget: Budget) {}

  write(text: string): void {
    if (text === '') return;
    this.budget.output(text.length);
    this.text += text;
    this.atLineStart = text.endsWith('\n');
  }
}

/** Puts `prefix` before each line that it begins. */
export class Indenter implements Writer {
  constructor(
    private readonly base: Writer,
    private readonly prefix: string,
  ) {}

  get atLineStart(): boolean {
    return this.base.atLineStart;
  }

  write(text: string): void {
    if (text === '') return;
    const lines = text.split(/(?<=\n)/);
    withinOutputLimit(text.length + lines.length * this.prefix.length);
    this.base.write((this.atLineStart ? this.prefix : '') + lines.join(this.prefix));
  }
}

export function repeated(text: string, times: number): string {
  withinOutputLimit(text.length * times);
  return text.repeat(times);
}

export function lineEndingOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n';
}
