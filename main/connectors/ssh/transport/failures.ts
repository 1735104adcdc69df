import { YonderError } from '../../../../app/errors';
import { counted, printable, quoted } from '../../../../app/text/printable';
import type { HostSettings } from '../config/host-settings';

// The codes `unreachable`, `timeout` and `disconnected` say that trying again may help. No other does.

export function addressOf({ hostName, port }: Pick<HostSettings, 'hostName' | 'port'>): string {
  return `${printable(hostName)} port ${port}`;
}

export function timedOut(host: HostSettings, seconds: number): YonderError {
  const message = `${addressOf(host)} did not answer within ${counted(seconds, 'second')}. Check the address and your network.`;
  return new YonderError('timeout', message);
}

export function turnedAway(host: HostSettings): YonderError {
  const message = `${addressOf(host)} closed the connection before the SSH handshake was done. It may not be an SSH server, or it may be turning this machine away.`;
  return new YonderError('unreachable', message);
}

export function closedDuringLogin(name: string): YonderError {
  const message = `${name} closed the connection during login. It may allow only a short time for that; try again.`;
  return new YonderError('disconnected', message);
}

export function linkLost(name: string, why?: string): YonderError {
  return new YonderError('disconnected', `The connection to ${name} was lost${why ? `: ${why}` : ''}.`);
}

/** `why` is undefined where the host forbids it. */
export function notForwarded(name: string, target: string, why: string | undefined): YonderError {
  const message = `${name} could not reach ${target}: ${why ?? 'it does not allow forwarding'}.`;
  return new YonderError(why === undefined ? 'denied' : 'unreachable', message);
}

/** Undefined unless it is a failure to open the socket. */
export function explainSocketError(
  host: HostSettings,
  { code, syscall }: Partial<NodeJS.ErrnoException>,
): YonderError | undefined {
  const address = addressOf(host);
  const unreachable = (message: string): YonderError => new YonderError('unreachable', message);
  if (syscall === 'getaddrinfo') {
    return unreachable(`The host name ${quoted(host.hostName)} was not found. Check its spelling and your network.`);
  }
  switch (code) {
    case 'ECONNREFUSED':
      return unreachable(`${address} refused the connection. Check the port, and that an SSH server runs there.`);
    case 'ETIMEDOUT':
      return new YonderError('timeout', `${address} does not answer. Check the address and your network.`);
    case 'EHOSTUNREACH':
    case 'ENETUNREACH':
      return unreachable(`There is no route to ${address}. Check your network or VPN.`);
    default:
      return syscall === 'connect' || syscall === 'bind'
        ? unreachable(`${address} cannot be reached (${code}).`)
        : undefined;
  }
}
