import { writeSync } from 'node:fs';
import { homedir } from 'node:os';
import { PassThrough } from 'node:stream';
import type { IPty } from '@lydell/node-pty';
import { abortable, onAbort } from '../../app/abort';
import { messageOf, throwIfAborted, YonderError } from '../../app/errors';
import { toNativePath } from '../connectors/local/native-path';
import { type Pty, type PtyOptions, TERM } from './pty';

const RETRY_MS = 4;
const LIFE_CHECK_MS = 40;

/** What node-pty has beyond its types. Windows has no use for `fd`. */
type Child = IPty & { fd: number; on(event: 'close', listener: () => void): void };

async function spawn({ script, folder, size, signal }: PtyOptions): Promise<Child> {
  const library = await import('@lydell/node-pty').catch((cause: unknown) => {
    throw new YonderError('unsupported', `Terminals on this machine need node-pty: ${messageOf(cause)}`, { cause });
  });
  throwIfAborted(signal);
  // Given process.env itself, node-pty leaves out what belongs to an outer terminal.
  const options = { name: TERM, cols: size.columns, rows: size.rows, env: process.env };
  if (script) return library.spawn('/bin/sh', ['-c', script], { ...options, cwd: homedir(), encoding: null }) as Child;
  const cwd = folder ? toNativePath(folder) : homedir();
  return library.spawn(process.env.COMSPEC ?? 'cmd.exe', [], { ...options, cwd }) as Child;
}

/** node-pty's own write stops this whole process until the terminal has room, which may be never. */
function writerTo(fd: number, isOpen: () => boolean): Pty['write'] {
  const queue: Buffer[] = [];
  const flush = (): void => {
    try {
      for (let bytes = queue[0]; bytes && isOpen(); bytes = queue[0]) {
        const written = writeSync(fd, bytes);
        if (written < bytes.length) queue[0] = bytes.subarray(written);
        else queue.shift();
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') setTimeout(flush, RETRY_MS);
      else queue.length = 0;
    }
  };
  return (bytes) => queue.push(bytes) === 1 && flush();
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function outputOf(child: Child): PassThrough {
  const output = new PassThrough();
  let lifeCheck: NodeJS.Timeout | undefined;
  const resume = (): void => {
    clearInterval(lifeCheck);
    lifeCheck = undefined;
    child.resume();
  };
  child.onData((data) => {
    if (!output.writable || output.write(data) || lifeCheck || !isAlive(child.pid)) return;
    child.pause();
    // Soon after the exit, node-pty drops what has not been read.
    lifeCheck = setInterval(() => isAlive(child.pid) || resume(), LIFE_CHECK_MS);
  });
  return output.on('drain', resume).on('close', resume);
}

export async function openLocalPty(options: PtyOptions): Promise<Pty> {
  const child = await spawn(options);
  const output = outputOf(child);
  let isOpen = true;
  child.on('close', () => {
    isOpen = false;
  });
  const stopListening = onAbort(options.signal, () => {
    isOpen = false;
    child.kill();
    output.end();
  });
  const exited = new Promise<number>((resolve) =>
    child.onExit(({ exitCode, signal }) => {
      isOpen = false;
      stopListening();
      output.end();
      resolve(signal ? 128 + signal : exitCode);
    }),
  );
  const ended = abortable(exited, options.signal);
  ended.catch(() => {});
  return {
    output,
    write: options.script ? writerTo(child.fd, () => isOpen) : (bytes) => isOpen && child.write(bytes.toString()),
    resize: ({ columns, rows }) => isOpen && child.resize(columns, rows),
    ended,
  };
}
