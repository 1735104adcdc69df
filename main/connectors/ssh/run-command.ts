import { constants } from 'node:os';
import type { Readable } from 'node:stream';
import { abortable } from '../../../app/abort';
import { quoteForShell, type Shell } from '../../../app/commands/quote';
import { YonderError } from '../../../app/errors';
import { type RunningCommand, runningCommand } from '../process';
import type { Session } from './transport/session-pool';

/** What ssh exits with when the server reports no status. */
const NO_STATUS = 255;
/** sshd drops the whole connection for a packet past 256 KiB, and Linux takes no longer argument than this. */
const MAX_COMMAND_BYTES = 128 * 1024 - 1;

/** The line to send. Nothing of `command` runs if the folder cannot be entered. */
export function commandLine(command: string, cwd: string | undefined, shell: Shell): string {
  let line = command;
  if (cwd && shell === 'windows') {
    // SFTP spells C:\Users as /C:/Users.
    const folder = cwd.replace(/^\/(?=[a-z]:)/i, '').replaceAll('/', '\\');
    line = `(cd /d ${quoteForShell(folder.replace(/:$/, ':\\'), shell)} || exit 1) & ${command}`;
  } else if (cwd) line = `cd ${quoteForShell(cwd.startsWith('/') ? cwd : `./${cwd}`, shell)} || exit 1; ${command}`;
  if (line.includes('\0')) throw new YonderError('invalid', 'A command cannot hold a NUL character.');
  if (Buffer.byteLength(line) > MAX_COMMAND_BYTES) {
    throw new YonderError('too-large', 'The command is longer than 128 KiB. Pass long text as its input.');
  }
  return line;
}

/** Without a `line`, it starts the login's shell. */
export async function startCommand(
  { link, channel }: Session,
  line: string | undefined,
  signal?: AbortSignal,
): Promise<RunningCommand> {
  let status = NO_STATUS;
  channel.on('exit', (code: number | null, killedBy?: NodeJS.Signals) => {
    const number = killedBy && constants.signals[killedBy];
    status = code ?? (number ? 128 + number : NO_STATUS);
  });
  const closed = (stream: Readable): Promise<void> => new Promise((done) => stream.once('close', done));
  const finished = Promise.all([closed(channel), closed(channel.stderr)]).then(() => status);
  const orAbandon = <T>(work: () => Promise<T>): Promise<T> =>
    abortable(link.whileUp(work), signal).catch((error: unknown) => {
      link.abandon(channel);
      throw error;
    });
  await orAbandon(async () => {
    if (!(await link.start(channel, line === undefined ? 'shell' : 'exec', line)))
      throw new YonderError('unsupported', `${link.name} does not run commands for this account.`);
  });
  return runningCommand({ stdin: channel, stdout: channel, stderr: channel.stderr, ended: orAbandon(() => finished) });
}
