import type { Severity } from '../../app/api/types/common';
import type { Ui } from '../../app/api/types/ui';
import { printable, printableLines } from '../../app/text/printable';
import { type Client, withLoginUi } from '../host/client';
import { type Answers, answerForm } from './terminal-form';

/** The terminal, as the host's code talks to it. With `json`, standard output is kept for the one result. */
export class Terminal implements Client {
  /** What actions said, for the JSON result. */
  readonly messages: { severity: Severity; text: string }[] = [];
  readonly stays = false;
  ui = this.createUi(undefined);

  constructor(
    readonly json: boolean,
    private readonly signal: AbortSignal,
  ) {}

  useAnswers(answers: Answers): void {
    this.ui = withLoginUi(this.createUi(answers), this.ui);
  }

  reveal(): void {}

  offerUndo(text: string): void {
    this.say(text, 'info');
  }

  say(text: string, severity: Severity): void {
    if (this.json) this.messages.push({ severity, text });
    if (severity !== 'info') process.stderr.write(`${printableLines(text)}\n`);
    else if (!this.json) process.stdout.write(printableLines(text).replace(/\n?$/, '\n'));
  }

  /** A command's one result: `value` as JSON, or else the lines. */
  print(value: unknown, lines: readonly string[] = []): void {
    const text = this.json ? [JSON.stringify(value, undefined, 2)] : lines.map(printable);
    if (text.length > 0) process.stdout.write(`${text.join('\n')}\n`);
  }

  private createUi(answers: Answers | undefined): Ui {
    return {
      message: async (text, severity = 'info') => this.say(String(text), severity),
      showText: async (_title, text) => this.say(String(text), 'info'),
      confirm: async (question, options) => (await answerForm(question, answers, options?.signal)) !== undefined,
      form: (form, options) => answerForm(form, answers, options?.signal),
      progress: async (title, task) => {
        const draw = (text: string): void => void (process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`));
        try {
          return await task({
            signal: this.signal,
            report({ message, fraction }) {
              const share = fraction === undefined ? '' : `${Math.round(fraction * 100)}%`;
              draw(
                printable([title, share, message].filter(Boolean).join('  ')).slice(
                  0,
                  (process.stderr.columns || 80) - 1,
                ),
              );
            },
          });
        } finally {
          draw('');
        }
      },
    };
  }
}

/** Pads the cells of each column but the last to one width. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = (cells[0] ?? []).map((_, index) =>
    cells.reduce((widest, row) => Math.max(widest, row[index]?.length ?? 0), 0),
  );
  return cells.map((row) =>
    row
      .map((cell, index) => (index < row.length - 1 ? cell.padEnd(widths[index] ?? 0) : cell))
      .join('  ')
      .trimEnd(),
  );
}
