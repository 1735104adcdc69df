import { connect, type OnReadOpts, type Socket } from 'node:net';
import { Duplex } from 'node:stream';
import ciphers from 'ssh2/lib/protocol/crypto.js';
import { YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import { isTurnSpent } from '../../pace';
import type { HostSettings } from '../config/host-settings';
import { startCommand, stopCommand } from '../local-shell';

const [SLAB, SMALLEST_READ, LARGEST_READ] = [1024 * 1024, 64 * 1024, 256 * 1024];

const encrypted = new WeakSet<Duplex>();

/** From now on, what ssh2 keeps of the socket's bytes is a decrypted copy, unless its native part decrypts in place. */
export function noteEncrypted(socket: Duplex): void {
  if (!ciphers.bindingAvailable) encrypted.add(socket);
}

/**
 * Node would read 64 KiB at a time, each into memory of its own, and most SSH packets would span two reads.
 * With `mayReuse`, one slab goes round: no more than a read and a packet are ever waiting to be decrypted.
 */
function readInSlabs(deliver: (bytes: Buffer) => boolean, mayReuse: () => boolean): OnReadOpts {
  let free = Buffer.allocUnsafeSlow(2 * SMALLEST_READ);
  let ring: typeof free | undefined;
  const nextSlab = (): typeof free => {
    if (!mayReuse()) return Buffer.allocUnsafeSlow(SLAB);
    ring ??= Buffer.allocUnsafeSlow(SLAB);
    return ring;
  };
  return {
    buffer: () => free.subarray(0, LARGEST_READ),
    callback(count) {
      const bytes = free.subarray(0, count);
      free = free.length - count < SMALLEST_READ ? nextSlab() : free.subarray(count);
      return deliver(bytes);
    },
  };
}

/** ssh2 writes each packet by itself, in up to three pieces. Those of one turn leave in one system call. */
function writeByTurns(socket: Socket): Socket {
  const [write, destroy] = [socket.write, socket.destroy];
  socket.write = (...args: unknown[]): boolean => {
    if (socket.writableCorked === 0) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    return Reflect.apply(write, socket, args);
  };
  // The goodbye is written just before.
  socket.destroy = (error): Socket => {
    socket.uncork();
    return destroy.call(socket, error);
  };
  return socket;
}

/** Still connecting when it is returned. */
export function openSocket({ hostName, port, addressFamily, bindAddress }: HostSettings): Duplex {
  const options = { host: hostName, port, family: addressFamily, localAddress: bindAddress };
  const deliver = (bytes: Buffer): boolean => {
    if (isTurnSpent() && !socket.isPaused()) {
      socket.pause();
      setImmediate(() => socket.resume());
    }
    return socket.push(bytes);
  };
  const onread = readInSlabs(deliver, () => encrypted.has(socket));
  // Without autoSelectFamily, Node 18 tries only the first address of a name.
  const socket: Socket = connect({ ...options, noDelay: true, autoSelectFamily: true, onread });
  return writeByTurns(socket);
}

const STDERR_KEPT = 500;
/** What sh and cmd.exe exit with for a command that they cannot run. */
const NOT_RUNNABLE = [126, 127, 9009];

/** The input and output of a ProxyCommand. Its end is an error that quotes its last words. */
export function openProxyCommand(command: string, name: string): Duplex {
  const child = startCommand(command, 'pipe');
  const stream = new Duplex({
    read: () => child.stdout?.resume(),
    // A failed write is followed by the command's end, which says more.
    write: (chunk, _, done) => child.stdin?.write(chunk, () => done()),
    destroy: (error, done) => {
      stopCommand(child);
      done(error);
    },
  });
  let said = '';
  const fail = (how: string, runnable: boolean): void => {
    const words = said.trim() ? ` It said: ${printable(said.trim())}` : '';
    stream.destroy(
      new YonderError(runnable ? 'unreachable' : 'invalid', `The ProxyCommand of ${name} ${how}.${words}`),
    );
  };
  child.stdin?.on('error', () => {});
  child.stdout?.on('data', (chunk) => stream.push(chunk) || child.stdout?.pause());
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    said = (said + text).slice(-STDERR_KEPT);
  });
  child.on('error', (error) => fail(`could not be started (${error.message})`, false));
  // What it printed last is read first.
  child.on('close', (status, signal) =>
    setImmediate(fail, `ended with ${signal ?? `status ${status}`}`, !NOT_RUNNABLE.includes(status ?? 0)),
  );
  return stream;
}
