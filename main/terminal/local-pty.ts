import { readSync, writeSync } from 'node:fs';
import type { Socket } from 'node:net';
import { homedir } from 'node:os';
import { PassThrough } from 'node:stream';
import type { IPty } from '@lydell/node-pty';
import { abortable, onAbort } from '../../app/abort';
import { messageOf, throwIfAborted, YonderError } from '../../app/errors';
import { toNativePath } from '../connectors/local/native-path';
import { type Pty, type PtyOptions, TERM } from './pty';

const RETRY_MS = 4;
/** More than the kernel holds for a terminal. */
const LONGEST_REST = 256 * 1024;

/** What node-pty has beyond its types. Windows has no use for `fd` and `_socket`. */
type Child = IPty & { fd: number; _socket: Socket; on(event: 'close', listener: () => void): void };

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

function readRest(fd: number): Buffer {
  const rest = Buffer.alloc(LONGEST_REST);
  let length = 0;
  try {
    for (let count = -1; count !== 0 && length < rest.length; length += count)
      count = readSync(fd, rest, length, rest.length - length, null);
  } catch {
    // A terminal with no more to give answers EIO or EAGAIN.
  }
  return rest.subarray(0, length);
}

/** At the shell's exit, libuv stops after one short read and node-pty after 200 ms, whatever is still unread. */
function readBeforeClosing({ _socket: socket, fd }: Child, output: PassThrough): void {
  const destroy = socket.destroy.bind(socket);
  socket.destroy = (error) => {
    if (!socket.destroyed && output.writable) {
      // Each read hands what the socket holds to its listeners.
      while (socket.readableLength > 0) socket.read();
      output.write(readRest(fd));
    }
    return destroy(error);
  };
}

function outputOf(child: Child): PassThrough {
  const output = new PassThrough();
  const resume = (): void => child.resume();
  child.onData((data) => {
    if (output.writable && !output.write(data)) child.pause();
  });
  return output.on('drain', resume).on('close', resume);
}

export async function openLocalPty(options: PtyOptions): Promise<Pty> {
  const child = await spawn(options);
  const output = outputOf(child);
  if (options.script) readBeforeClosing(child, output);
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
