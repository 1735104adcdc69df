import { connect } from 'node:net';
import { Duplex } from 'node:stream';
import { YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import type { HostSettings } from '../config/host-settings';
import { startCommand, stopCommand } from '../local-shell';

/** Still connecting when it is returned. */
export function openSocket({ hostName, port, addressFamily, bindAddress }: HostSettings): Duplex {
  const options = { host: hostName, port, family: addressFamily, localAddress: bindAddress };
  // Without autoSelectFamily, Node 18 tries only the first address of a name.
  return connect({ ...options, noDelay: true, autoSelectFamily: true });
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
