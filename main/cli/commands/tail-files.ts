import { scoped } from '../../../app/abort';
import { hasCode, messageOf, YonderError } from '../../../app/errors';
import { decodeText } from '../../../app/text/decode';
import { printable, quoted } from '../../../app/text/printable';
import { LARGEST_READ } from '../../file-handle/cursor';
import { LiveFile } from '../../viewer/live-file';
import { chunksOf, findLastLines } from '../../viewer/scan';
import { sourceOf } from '../../viewer/source';
import type { CliRequest } from '../context';
import { written } from './files-change';
import { failWith, locate } from './files-places';

export interface TailOptions {
  lines: string;
  bytes?: string;
  follow?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  sleepInterval: string;
}

interface Extent {
  count: number;
  inLines: boolean;
  /** `count` is the first line or byte, counted from 1. */
  fromStart: boolean;
}

interface Tailed {
  /** As it was typed. */
  text: string;
  path: string;
  file: LiveFile;
  /** Of the next byte to print. */
  position: number;
}

function extentOf({ lines, bytes }: TailOptions): Extent {
  const typed = bytes ?? lines;
  const [, sign, digits, power = '', decimal] = /^([+-]?)(\d+)(?:([kmg])(?:(b)|ib)?)?$/i.exec(typed.trim()) ?? [];
  if (!digits) {
    const noun = bytes === undefined ? 'lines' : 'bytes';
    throw new YonderError('usage', `${quoted(typed)} is not a number of ${noun}, such as 20, +20 or 4K.`);
  }
  const count = Number(digits) * (decimal ? 1000 : 1024) ** ['', 'k', 'm', 'g'].indexOf(power.toLowerCase());
  return { count, inLines: bytes === undefined, fromStart: sign === '+' };
}

async function startOf(file: LiveFile, { count, inLines, fromStart }: Extent, signal: AbortSignal): Promise<number> {
  if (!fromStart) return inLines ? findLastLines(file, count, { signal }) : Math.max(0, file.size - count);
  let skipped = Math.max(0, count - 1);
  if (!inLines || skipped === 0) return Math.min(skipped, file.size);
  for await (const { start, bytes } of chunksOf(file, 0, file.size, { signal })) {
    for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1))
      if (--skipped === 0) return start + at + 1;
  }
  return file.size;
}

async function asJson({ text, path, file, position }: Tailed): Promise<object> {
  if (file.size - position > LARGEST_READ) {
    throw new YonderError('too-large', `That part of ${quoted(text)} is over 64 MiB. Leave out --json.`);
  }
  const bytes = await file.read(position, file.size - position);
  return { path, size: file.size, offset: position, text: decodeText(bytes, quoted(text), 'latin1') };
}

/** Prints one file at a time, under its name whenever that changes. */
class Printer {
  private last?: Tailed;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly withNames: boolean,
    private readonly signal: AbortSignal,
  ) {}

  /** Answers false once the reader has left. */
  catchUp(tailed: Tailed): Promise<boolean> {
    const printed = this.queue.then(() => this.print(tailed));
    this.queue = printed.catch(() => {});
    return printed;
  }

  private async print(tailed: Tailed): Promise<boolean> {
    const { file, text, position } = tailed;
    if (this.withNames && this.last !== tailed) {
      await written(Buffer.from(`${this.last ? '\n' : ''}==> ${printable(text)} <==\n`));
    }
    this.last = tailed;
    for await (const { start, bytes } of chunksOf(file, position, file.size, { signal: this.signal })) {
      if (!(await written(bytes))) return false;
      if (bytes.length > 0) tailed.position = start + bytes.length;
    }
    return true;
  }
}

async function follow(
  { client, signal }: CliRequest,
  tailed: Tailed,
  printer: Printer,
  everyMs: number,
): Promise<void> {
  const note = (what: string): void => client.say(`${printable(tailed.text)}: ${what}`, 'warning');
  for await (const change of tailed.file.follow(everyMs, signal)) {
    if (change.kind === 'waiting') note(`${change.reason} Waiting for it.`);
    else if (change.kind !== 'grown') {
      note(`The file was ${change.kind}. Following it from its start.`);
      tailed.position = 0;
    }
    if (change.kind === 'waiting' || tailed.position >= change.size) continue;
    try {
      if (!(await printer.catchUp(tailed))) return;
    } catch (error) {
      // The rest is printed when the link is back.
      if (!hasCode(error, 'disconnected')) throw error;
    }
  }
}

export async function tail(outer: CliRequest, texts: string[], options: TailOptions): Promise<void> {
  const [extent, everyMs] = [extentOf(options), Number(options.sleepInterval) * 1000];
  const { json } = outer.client;
  if (!(everyMs > 0 && everyMs <= 86_400_000)) {
    throw new YonderError('usage', `${quoted(options.sleepInterval)} is not a number of seconds, such as 0.5.`);
  }
  if (json && options.follow) throw new YonderError('usage', '--json gives one value, so it cannot go with --follow.');
  await scoped(outer.signal, async (signal) => {
    const request = { ...outer, signal };
    const printer = new Printer(options.verbose ?? (texts.length > 1 && !options.quiet), signal);
    const [opened, problems]: [Tailed[], string[]] = [[], []];
    for (const text of texts) {
      try {
        const place = await locate(request, text);
        const { file } = await LiveFile.open(sourceOf(request, place), signal);
        const tailed = { text, path: place.path, file, position: await startOf(file, extent, signal) };
        opened.push(tailed);
        if (!json && !(await printer.catchUp(tailed))) return;
      } catch (error) {
        if (signal.aborted || texts.length === 1) throw error;
        problems.push(messageOf(error));
      }
    }
    if (!options.follow || opened.length === 0) failWith(problems);
    if (json) return request.client.print(await Promise.all(opened.map(asJson)));
    if (!options.follow) return;
    for (const problem of problems) request.client.say(problem, 'warning');
    // Ctrl+C is how following is meant to end.
    await Promise.race(opened.map((tailed) => follow(request, tailed, printer, everyMs))).catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
  });
}
