import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { onAbort } from '../../../app/abort';
import type { ExecOptions, ExecResult } from '../../../app/api/types/connectors';
import { quoteForShell } from '../../../app/commands/quote';
import { cancelled, messageOf, throwIfAborted, YonderError } from '../../../app/errors';
import { printable, quoted } from '../../../app/text/printable';
import { collectOutput } from '../collect-output';
import { explain, ignore, Refusal } from '../files/refusal';
import { type CommandService, type RunningCommand, runningCommand, type SpawnOptions } from '../process';
import { LocalSystem } from './local-system';
import { toNativePath } from './native-path';

const GRACE_MS = 500;
const isWindows = process.platform === 'win32';

function start(command: string, cwd: string): ChildProcessWithoutNullStreams {
  if (isWindows) return spawn(command, { shell: true, cwd: toNativePath(cwd), windowsHide: true });
  // `detached` gives the shell a process group of its own. Node can only start it in a folder with a UTF-8 name.
  if (!/\p{Cs}/u.test(cwd)) return spawn('/bin/sh', ['-c', '--', command], { cwd, detached: true });
  const enter = `cd ${quoteForShell(cwd, 'posix')} && exec /bin/sh -c -- "$1"`;
  return spawn('/bin/sh', ['-c', enter, 'sh', command], { cwd: '/', detached: true });
}

/** Answers whether the group still had a process. */
function signalGroup(pid: number, signal: NodeJS.Signals): boolean {
  try {
    return process.kill(-pid, signal);
  } catch {
    return false;
  }
}

function end({ pid, stdout, stderr }: ChildProcess): void {
  if (pid === undefined) return;
  if (isWindows) spawn('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true }).on('error', ignore);
  else if (signalGroup(pid, 'SIGTERM')) setTimeout(() => signalGroup(pid, 'SIGKILL'), GRACE_MS);
  // A process that has left the group may hold these open for ever.
  stdout?.destroy();
  stderr?.destroy();
}

function cannotStart(cause: unknown, cwd: string): YonderError {
  const { code } = cause as NodeJS.ErrnoException;
  if (code === 'E2BIG') return new YonderError('too-large', 'The command line is longer than this system allows.');
  if (code === 'EACCES')
    return new YonderError('denied', `Cannot run a command in ${quoted(cwd)}: permission is denied.`);
  return new YonderError('failed', `Cannot run a command in ${quoted(cwd)}: ${printable(messageOf(cause))}.`, {
    cause,
  });
}

/** This machine, which needs no link. */
export class LocalService implements CommandService {
  readonly spawnsCommands = true;
  private readonly system = new LocalSystem();

  connect(): void {}

  disconnect(): void {}

  exec(command: string, options: ExecOptions = {}): Promise<ExecResult> {
    return collectOutput(this, command, options);
  }

  async spawn(command: string, { cwd, signal }: SpawnOptions = {}): Promise<RunningCommand> {
    if (command.includes('\0')) throw new YonderError('invalid', 'A command line cannot hold a NUL.');
    const folder = cwd ?? (await this.system.home());
    await this.checkFolder(folder);
    throwIfAborted(signal);
    let child: ChildProcessWithoutNullStreams;
    try {
      child = start(command, folder);
      await once(child, 'spawn');
    } catch (error) {
      throw cannotStart(error, folder);
    }
    const ended = new Promise<number>((resolve, reject) => {
      const stopListening = onAbort(signal, () => {
        end(child);
        reject(cancelled());
      });
      child.on('close', (code, killedBy) => {
        stopListening();
        resolve(code ?? 128 + (killedBy ? constants.signals[killedBy] : 0));
      });
    });
    return runningCommand({ stdin: child.stdin, stdout: child.stdout, stderr: child.stderr, ended });
  }

  private async checkFolder(path: string): Promise<void> {
    if (!path.startsWith('/') || path.includes('\0')) {
      throw new YonderError('invalid', `${quoted(path)} is not an absolute path.`);
    }
    try {
      if ((await this.system.stat(path)).kind !== 'folder') throw new Refusal('not-a-folder');
    } catch (error) {
      throw explain(error, `run a command in ${quoted(path)}`);
    }
  }
}
