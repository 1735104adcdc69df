import { Worker } from 'node:worker_threads';
import { onAbort } from '../../app/abort';
import { cancelled, YonderError } from '../../app/errors';
import type { Captures } from '../../app/search/template';

export interface Span extends Captures {
  start: number;
  end: number;
}

/** A line that matches, without its ending. `index` counts the lines of the text from 0. */
export interface Hit {
  index: number;
  text: string;
  spans: Span[];
}

export interface Scanned {
  hits: Hit[];
  lines: number;
}

interface MatcherOptions {
  captures?: boolean;
  /** How long one text may take. */
  patienceMs?: number;
  /** It has given up, or was cancelled. */
  onEnd?(reason: YonderError): void;
}

const PATIENCE_MS = 5000;

/** It is sent to the thread as text, so it can use nothing from outside itself. */
function scan(pattern: RegExp, text: string, captures: boolean): Scanned {
  const mostInLine = 10_000;
  const lines = text.split('\n');
  if (lines[lines.length - 1] === '') lines.pop();
  const hits: Hit[] = [];
  for (let index = 0; index < lines.length; index++) {
    const whole = lines[index] as string;
    const line = whole.endsWith('\r') ? whole.slice(0, -1) : whole;
    if (line.search(pattern) < 0) continue;
    const spans: Span[] = [];
    let empty: Span | undefined;
    for (const found of line.matchAll(pattern)) {
      const start = found.index as number;
      const span: Span = { start, end: start + found[0].length, groups: captures ? [...found] : [] };
      if (captures) span.named = found.groups;
      if (span.end === start) empty ??= span;
      else if (spans.push(span) === mostInLine) break;
    }
    hits.push({ index, text: line, spans: spans.length === 0 && empty ? [empty] : spans });
  }
  return { hits, lines: lines.length };
}

const THREAD = `const { parentPort, workerData } = require('node:worker_threads');
const scan = ${scan};
parentPort.on('message', (text) => parentPort.postMessage(scan(workerData.pattern, text, workerData.captures)));`;

/** Decides on every match, by whatever route the text came. It runs in a thread, which ends with `signal`. */
export class Matcher {
  private failure?: YonderError;
  private readonly thread: Worker;
  private readonly waiting: { resolve(scanned: Scanned): void; reject(error: Error): void }[] = [];
  private timer?: NodeJS.Timeout;

  constructor(
    pattern: RegExp,
    signal: AbortSignal,
    private readonly options: MatcherOptions = {},
  ) {
    this.thread = new Worker(THREAD, { eval: true, workerData: { pattern, captures: options.captures }, execArgv: [] });
    this.thread.on('message', (scanned: Scanned) => {
      this.waiting.shift()?.resolve(scanned);
      this.watch();
    });
    this.thread.on('error', (cause) =>
      this.end(new YonderError('too-large', 'The regular expression needs too much memory. Simplify it.', { cause })),
    );
    onAbort(signal, () => this.end(cancelled()));
  }

  /** `text` is whole lines. */
  scan(text: string): Promise<Scanned> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      if (this.waiting.push({ resolve, reject }) === 1) this.watch();
      this.thread.postMessage(text);
    });
  }

  private watch(): void {
    clearTimeout(this.timer);
    if (this.waiting.length === 0) return;
    const message =
      'The regular expression is too slow, so it was stopped. Avoid a repeat within a repeat, as in (a+)+.';
    this.timer = setTimeout(
      () => this.end(new YonderError('timeout', message)),
      this.options.patienceMs ?? PATIENCE_MS,
    );
  }

  private end(failure: YonderError): void {
    if (this.failure) return;
    this.failure = failure;
    this.options.onEnd?.(failure);
    clearTimeout(this.timer);
    void this.thread.terminate();
    for (const { reject } of this.waiting.splice(0)) reject(failure);
  }
}
