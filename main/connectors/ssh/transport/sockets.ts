import { connect } from 'node:net';
import { Duplex } from 'node:stream';
import { YonderError } from '../../../../app/errors';
import { printable, quoted } from '../../../../app/text/printable';
import type { HostSettings } from '../config/host-settings';
import { startCommand, stopCommand } from '../local-shell';

export function addressOf({ hostName, port }: Pick<HostSettings, 'hostName' | 'port'>): string {
  return `${printable(hostName)} port ${port}`;
}

/** Still connecting when it is returned. */
export function openSocket({ hostName, port, addressFamily, bindAddress }: HostSettings): Duplex {
  const options = { host: hostName, port, family: addressFamily, localAddress: bindAddress };
  // Without autoSelectFamily, Node 18 tries only the first address of a name.
  return connect({ ...options, noDelay: true, autoSelectFamily: true });
}

export function explainSocketError(host: HostSettings, error: NodeJS.ErrnoException): YonderError | undefined {
  const address = addressOf(host);
  const unreachable = (message: string): YonderError => new YonderError('unreachable', message, { cause: error });
  if (error.syscall === 'getaddrinfo') {
    return unreachable(`The host name ${quoted(host.hostName)} was not found. Check its spelling and your network.`);
  }
  switch (error.code) {
    case 'ECONNREFUSED':
      return unreachable(`${address} refused the connection. Check the port, and that an SSH server runs there.`);
    case 'ETIMEDOUT':
      return new YonderError('timeout', `${address} does not answer. Check the address and your network.`);
    case 'EHOSTUNREACH':
    case 'ENETUNREACH':
      return unreachable(`There is no route to ${address}. Check your network or VPN.`);
    default:
      return error.syscall === 'connect' || error.syscall === 'bind'
        ? unreachable(`${address} cannot be reached (${error.code}).`)
        : undefined;
  }
}

const STDERR_KEPT = 500;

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
  const fail = (how: string): void => {
    const words = said.trim() ? ` It said: ${printable(said.trim())}` : '';
    stream.destroy(new YonderError('unreachable', `The ProxyCommand of ${name} ${how}.${words}`));
  };
  child.stdin?.on('error', () => {});
  child.stdout?.on('data', (chunk) => stream.push(chunk) || child.stdout?.pause());
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    said = (said + text).slice(-STDERR_KEPT);
  });
  child.on('error', (error) => fail(`could not be started (${error.message})`));
  // What it printed last is read first.
  child.on('close', (status, signal) => setImmediate(fail, `ended with ${signal ?? `status ${status}`}`));
  return stream;
}
