export interface Address {
  host: string;
  user?: string;
  /** As typed: it may be no port at all. */
  port?: string;
}

/** A host as people type it: `host`, `user@host:2222`, `[::1]:22` or `ssh://user@host/`. */
export function parseAddress(typed: string): Address {
  const text = typed.trim().replace(/^(?:ssh|sftp):\/\/([^/]*)\/?$/i, '$1');
  const at = text.lastIndexOf('@');
  const rest = text.slice(at + 1);
  const [, host = rest, port] = /^\[(.*)\](?::(.*))?$/.exec(rest) ?? /^([^:]*):([^:]*)$/.exec(rest) ?? [];
  return { host, ...(at > 0 && { user: text.slice(0, at) }), ...(port && { port }) };
}

export function portProblem(port: string | undefined): string | undefined {
  const isValid = !port || (/^\d{1,5}$/.test(port) && Number(port) >= 1 && Number(port) <= 65535);
  return isValid ? undefined : 'The port must be a number from 1 to 65535.';
}

export function hostProblem(host: string): string | undefined {
  if (host === '') return 'A host is needed.';
  if (host.startsWith('-')) return "A host can't start with a dash.";
  return /[\s/\p{Cc}]/u.test(host) ? "A host can't hold spaces or slashes." : undefined;
}
