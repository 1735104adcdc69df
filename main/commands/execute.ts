import type { Readable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { abortable, scoped } from '../../app/abort';
import type { ConnectionInfo } from '../../app/api/types/connectors';
import { quoteForShell, type Shell } from '../../app/commands/quote';
import { cancelled, throwIfAborted, YonderError } from '../../app/errors';
import { printable } from '../../app/text/printable';
import { loadNameCodec, utf8Names } from '../connectors/names';
import type { CommandService } from '../connectors/process';
import { shellOf } from '../host/remote';
import { Introduction, stopCommand } from './stop';
import { checkVariableName } from './variables';

const STOP_MS = 8000;

export interface Execution {
  command: string;
  /** An absolute path. The default is home. */
  folder?: string;
  env?: Record<string, string>;
  /** Without it, the command's input is empty. */
  input?: Readable;
}

export type Listener = (stream: 'stdout' | 'stderr', text: string, bytes: Buffer) => Promise<void> | void;

function assignment(name: string, value: string, shell: Shell): string {
  checkVariableName(name);
  if (shell === 'posix') return `export ${name}=${quoteForShell(value, shell)}; `;
  if (/["%\r\n]/.test(value))
    throw new YonderError('invalid', `On Windows, the value of ${name} can't hold a quote, a % or a line break.`);
  return `set "${name}=${value}" & `;
}

/** Servers refuse most variables that the protocol passes, so they are set in the line. */
async function spell(
  connection: ConnectionInfo,
  { command, folder, env = {} }: Execution,
  introduction: Introduction,
): Promise<{ line: string; cwd?: string }> {
  const shell = shellOf(connection);
  const names = shell === 'posix' ? await loadNameCodec(connection.charset) : utf8Names;
  // The line travels as UTF-8, and quoting spells out the bytes that are not.
  const native = (text: string): string => utf8Names.decode(names.encode(text));
  const variables = Object.entries(env).map(([name, value]) => assignment(name, native(value), shell));
  if (shell === 'windows') return { line: variables.join('') + command, cwd: folder };
  const own = native(command) === command ? command : `eval ${quoteForShell(native(command), shell)}`;
  return { line: `${introduction.command}; ${variables.join('')}\n${own}`, cwd: folder && native(folder) };
}

async function decoderFor(charset: string | undefined): Promise<Pick<StringDecoder, 'write'> & { end(): unknown }> {
  if (!charset?.trim()) return new StringDecoder();
  return (await import('iconv-lite')).default.getDecoder(charset.trim());
}

async function stop(service: CommandService, introduction: Introduction): Promise<boolean> {
  const signal = AbortSignal.timeout(STOP_MS);
  const leader = await abortable(introduction.leader, signal);
  return !leader || (await service.exec?.(stopCommand(leader), { signal }))?.status === 0;
}

/**
 * Runs a line in the login's shell, and gives its exit status. On abort, it rejects once the command and its children
 * are gone: with `cancelled`, or with `timeout` if that is not certain.
 */
export function execute(
  service: CommandService,
  connection: ConnectionInfo,
  execution: Execution,
  listener: Listener,
  signal: AbortSignal,
): Promise<number> {
  return scoped(undefined, async (over) => {
    const introduction = new Introduction();
    const { line, cwd } = await spell(connection, execution, introduction);
    const read = async (stream: 'stdout' | 'stderr', chunks: AsyncIterable<Buffer>): Promise<void> => {
      const decoder = await decoderFor(connection.charset);
      for await (const bytes of chunks) {
        if (signal.aborted || bytes.length === 0) continue;
        await abortable(Promise.resolve(listener(stream, decoder.write(bytes), bytes)), signal).catch(() => {});
      }
      const rest = decoder.end();
      if (rest) await listener(stream, String(rest), Buffer.alloc(0));
    };
    throwIfAborted(signal);
    const finished = service.spawn(line, { cwd, signal: over, lasting: true }).then(async (running) => {
      if (execution.input) execution.input.pipe(running.stdin);
      else running.stdin.end();
      await Promise.all([read('stdout', running.stdout), read('stderr', introduction.filter(running.stderr))]);
      return running.ended;
    });
    try {
      return await abortable(finished, signal);
    } catch (error) {
      if (!signal.aborted) throw error;
      if (shellOf(connection) === 'windows' || (await stop(service, introduction).catch(() => false)))
        throw cancelled();
      throw new YonderError(
        'timeout',
        `The command was cancelled, but may still run on ${printable(connection.name)}.`,
      );
    }
  });
}
