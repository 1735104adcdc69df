// The route through a shell: runs the commands of script.ts, and reads what they print.
import type { Readable } from 'node:stream';
import * as z from 'zod';
import { onAbort } from '../../app/abort';
import { hasCode, throwIfAborted, YonderError } from '../../app/errors';
import { isWithin, joinPath, needsHome, resolvePath } from '../../app/files/paths';
import { printable, quoted } from '../../app/text/printable';
import { loadNameCodec, utf8Names } from '../connectors/names';
import type { RunningCommand } from '../connectors/process';
import { HEAD, NEWLINE, splitLines, wholeLines, withoutMark } from './lines';
import { type BytePattern, folderCommand, GREETING, linesCommand, MOST_LINES } from './script';
import type { Sieve } from './sieve';
import type { Site } from './site';

/** Past so many bytes of one file's lines, the file is read instead. */
const MOST_BYTES = 8 * 1024 * 1024;
const GREETING_MS = 10_000;
const HELLO = new RegExp(`\\0${GREETING}\\0(ripgrep|grep|find)\\0(/[^\\0]*)\\0`);

export type Tool = 'ripgrep' | 'grep' | 'find';

/** Lines that may match. */
export interface Lines {
  numbers: number[];
  /** Each with its ending. */
  bytes: Buffer[];
}

export interface ToolListener {
  started(tool: Tool): void;
  /** Without `lines`, the file must be read. The tool waits for this. */
  file(root: string, path: string, lines?: Lines): void | Promise<void>;
  /** The provider says why, in the words of the other route. */
  unreadable(root: string, path: string): void | Promise<void>;
}

const data = z.object({ text: z.string().optional(), bytes: z.string().optional() });
const messageSchema = z.object({
  type: z.string(),
  data: z.object({
    path: data.optional(),
    lines: data.optional(),
    line_number: z.number().optional(),
    binary_offset: z.number().nullish(),
  }),
});

function bytesOf({ text, bytes = '' }: z.infer<typeof data> = {}): Buffer {
  return text === undefined ? Buffer.from(bytes, 'base64') : Buffer.from(text);
}

function parseMessage(record: Buffer): z.infer<typeof messageSchema> | undefined {
  try {
    return messageSchema.parse(JSON.parse(record.toString()));
  } catch {
    return undefined;
  }
}

/** What the folder command prints after its greeting. Of a record that is too long, only the start is kept. */
async function* recordsOf(stdout: Readable, greeted: (tool: Tool, home: Buffer) => void): AsyncGenerator<Buffer[]> {
  let before: string | undefined = '';
  let [held, size]: [Buffer[], number] = [[], 0];
  for await (let chunk of stdout as AsyncIterable<Buffer>) {
    if (before !== undefined) {
      // A login script may print anything first.
      before = before.slice(-HEAD) + chunk.toString('latin1');
      const hello = HELLO.exec(before);
      if (!hello) continue;
      greeted(hello[1] as Tool, Buffer.from(hello[2] ?? '', 'latin1'));
      chunk = Buffer.from(before.slice(hello.index + hello[0].length), 'latin1');
      before = undefined;
    }
    const records: Buffer[] = [];
    for (let at = 0; at < chunk.length; ) {
      const kind = String.fromCharCode(held[0]?.[0] ?? chunk[at] ?? 0);
      const end = chunk.indexOf('FU'.includes(kind) ? 0 : NEWLINE, at);
      const piece = chunk.subarray(at, end < 0 ? undefined : end);
      if (size < MOST_BYTES) held.push(piece);
      size += piece.length;
      if (end < 0) break;
      records.push(Buffer.concat(held));
      [held, size, at] = [[], 0, end + 1];
    }
    yield records;
  }
}

/** Undefined if the host runs no commands. `use` calls `greeted` once it knows that the command is ours. */
async function run<T>(
  { shell, signal }: Site,
  command: string,
  use: (running: RunningCommand, greeted: () => void, complaint: () => string) => Promise<T>,
): Promise<T | undefined> {
  const stop = new AbortController();
  const stopListening = onAbort(signal, () => stop.abort());
  const timer = setTimeout(() => stop.abort(), GREETING_MS);
  let [isOurs, complaint] = [false, ''];
  const greeted = (): void => {
    clearTimeout(timer);
    isOurs = true;
  };
  try {
    const running = await shell?.spawn(command, { signal: stop.signal });
    if (!running) return undefined;
    running.stderr.on('data', (chunk: Buffer) => {
      complaint = (complaint + chunk.toString()).slice(-HEAD);
    });
    // Where the account is forced into an SFTP server, this is a packet too long for it, and ends it.
    running.stdin.write('\n'.repeat(8));
    return await use(running, greeted, () => complaint.split(GREETING)[1]?.trim() ?? '');
  } catch (error) {
    throwIfAborted(signal);
    if (isOurs || hasCode(error, 'disconnected')) throw error;
    return undefined;
  } finally {
    clearTimeout(timer);
    stopListening();
    stop.abort();
  }
}

/** Gathers the messages of ripgrep, which come file by file. */
class RipgrepOutput {
  isComplete = false;
  private lines?: Lines;
  private size = 0;

  take(record: Buffer): { path: Buffer; lines?: Lines } | undefined {
    const { type, data } = parseMessage(record) ?? {};
    this.size += record.length;
    if (!data || this.size > MOST_BYTES || this.lines?.numbers.length === MOST_LINES) this.lines = undefined;
    if (type === 'summary') this.isComplete = true;
    else if (type === 'begin') [this.lines, this.size] = [{ numbers: [], bytes: [] }, 0];
    else if (type === 'match') {
      this.lines?.numbers.push(data?.line_number ?? 0);
      this.lines?.bytes.push(bytesOf(data?.lines));
    } else if (type === 'end') {
      const firstNul = data?.binary_offset ?? undefined;
      // It counts a later NUL as a line break.
      if (firstNul === undefined || firstNul >= HEAD)
        return { path: bytesOf(data?.path), lines: firstNul ? undefined : this.lines };
    }
    return undefined;
  }
}

/** Has the host list the files in `typed`, or those that hold `pattern`. Answers false, with nothing done, if it can't. */
export async function askHost(
  site: Site,
  typed: string,
  sieve: Sieve,
  pattern: BytePattern | undefined,
  listener: ToolListener,
  mayUseRipgrep = true,
): Promise<boolean> {
  const isFromHome = needsHome(typed);
  if (!site.shell || typed.includes('\0') || (isFromHome && typed.split('/').includes('..'))) return false;
  const names = await loadNameCodec(site.charset);
  const folder = names.encode((isFromHome ? '.' : '') + resolvePath(typed, '/'));
  const command = folderCommand({ folder, sieve, hasUtf8Names: names === utf8Names, pattern, mayUseRipgrep });
  const outcome = await run(site, command, async ({ stdout, ended }, greeted, complaint) => {
    const ripgrep = new RipgrepOutput();
    const state: { tool?: Tool; root: string; told: boolean; explained: boolean } = {
      root: '',
      told: false,
      explained: false,
    };
    const records = recordsOf(stdout, (tool, home) => {
      Object.assign(state, { tool, root: resolvePath(typed, names.decode(home)) });
      greeted();
      listener.started(tool);
    });
    for await (const batch of records) {
      for (const record of batch) {
        const kind = String.fromCharCode(record[0] ?? 0);
        const found: { path: Buffer; lines?: Lines } | undefined =
          kind === '{' ? ripgrep.take(record) : { path: record.subarray(kind === '.' ? 0 : 1) };
        if (!found) continue;
        const { root } = state;
        const path = resolvePath(joinPath(root, names.decode(found.path)), '/');
        state.explained ||= kind === 'U';
        if (!isWithin(path, root) || !sieve.reaches(root, path)) continue;
        state.told = true;
        await (kind === 'U' ? listener.unreadable(root, path) : listener.file(root, path, found.lines));
      }
    }
    const status = await ended;
    const { tool, root, told, explained } = state;
    const hasFailed = status !== 0 || (tool === 'ripgrep' && !ripgrep.isComplete);
    if (!tool || (hasFailed && !told)) return tool === 'ripgrep' ? 'try grep' : 'unable';
    if (hasFailed || (!explained && complaint() !== '' && !/No files were searched/.test(complaint()))) {
      const reason = printable(complaint().split('\n').at(-1) ?? '') || 'it ended early';
      site.report(new YonderError('failed', `${tool} may have missed files in ${quoted(root)}: ${reason}.`), root);
    }
    return 'done';
  });
  return outcome === 'try grep' ? askHost(site, typed, sieve, pattern, listener, false) : outcome === 'done';
}

/** The lines of one file that hold `pattern`. Undefined if the file must be read instead. */
export async function askForLines(site: Site, path: string, pattern: BytePattern): Promise<Lines | undefined> {
  if (!site.shell || path.endsWith('\n')) return undefined;
  const command = linesCommand((await loadNameCodec(site.charset)).encode(path), pattern);
  return run(site, command, async ({ stdout, ended }, greeted) => {
    let lines: Lines | undefined;
    let size = 0;
    for await (const block of wholeLines(stdout)) {
      size += block.length;
      if (size > MOST_BYTES || block.includes(1)) return undefined;
      for (const line of splitLines(block)) {
        const colon = line.indexOf(':');
        const number = Number(line.toString('latin1', 0, colon));
        if (lines) {
          if (!(number > 0)) return undefined;
          lines.numbers.push(number);
          lines.bytes.push(number === 1 ? withoutMark(line.subarray(colon + 1)) : line.subarray(colon + 1));
        } else if (line.toString().endsWith(`0:${GREETING}\n`)) {
          greeted();
          lines = { numbers: [], bytes: [] };
        }
      }
    }
    return (await ended) <= 1 ? lines : undefined;
  }).catch((error: unknown) => {
    if (!hasCode(error, 'too-large')) throw error;
    return undefined;
  });
}
