import { printable, quoted } from '../../../../app/text/printable';
import { BadLine } from './lines';

export interface Destination {
  host: string;
  user?: string;
  port?: number;
}

/** One end of a forward: a port, or a Unix socket. */
export type Endpoint = { host?: string; port: number } | { path: string };

/** Without a target it is a SOCKS proxy. */
export interface Forward {
  listen: Endpoint;
  target?: Endpoint;
}

export function describeEndpoint(endpoint: Endpoint): string {
  if ('path' in endpoint) return printable(endpoint.path);
  const host = endpoint.host === '' ? '*' : (endpoint.host ?? 'localhost');
  return `${printable(host.includes(':') ? `[${host}]` : host)}:${endpoint.port}`;
}

export function parsePort(text: string, lowest = 1): number {
  if (text === 'ssh') return 22;
  if (/^\+?\d+$/.test(text) && Number(text) >= lowest && Number(text) <= 65535) return Number(text);
  throw new BadLine(`${quoted(text)} is not a port from ${lowest} to 65535`);
}

/** `[user@]host[:port]` or `ssh://[user@]host[:port]`, separated by commas. */
export function parseJumps(text: string): Destination[] {
  return text.split(',').map((hop) => {
    const bare = hop.startsWith('ssh://') ? hop.slice('ssh://'.length).replace(/\/$/, '') : hop;
    const [, user, bracketed, plain, port] =
      /^(?:(\S+)@)?(?:\[([^\]\s]+)\]|([^\s:@[\]]+))(?::(\w*))?$/.exec(bare) ?? [];
    const host = bracketed ?? plain;
    if (!host) throw new BadLine(`${quoted(hop)} is not a jump host of the form user@host:port`);
    return { host, user, port: port ? parsePort(port) : undefined };
  });
}

export function parseEndpoint(text: string, lowestPort = 1): Endpoint {
  if (text.includes('/')) return { path: text };
  const [, bracketed, plain, port] = /^(?:(?:\[([^\]]*)\]|([^:]*)):)?([^:]+)$/.exec(text) ?? [];
  if (!port) throw new BadLine(`${quoted(text)} is not of the form host:port`);
  return { host: bracketed ?? plain, port: parsePort(port, lowestPort) };
}
