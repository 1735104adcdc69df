import { YonderError } from '../../app/errors';
import { parseAddress, portProblem } from '../../app/tree/address';

const LONGEST_URL = 4096;
// Both may be put into a ProxyCommand, so they hold nothing that a shell or a program's options would act on.
const HOST = /^(?:\w[\w.-]{0,252}|[\da-f:][\da-f:.]{1,44})$/i;
const USER = /^\w[\w.@+-]{0,127}$/;

/** An `sftp://` or `ssh://` link, without its password. */
export interface RemoteUrl {
  opens: 'files' | 'terminal';
  /** `[user@]host[:port]` */
  address: string;
  /** Decoded. Empty for home. */
  path: string;
  hadPassword: boolean;
}

export const isRemoteUrl = (text: string): boolean => /^(?:sftp|ssh):/i.test(text);

/** It never quotes the link, as any part of a malformed one may be a password. */
const refusal = (cause: string): YonderError => new YonderError('invalid', `The link was not opened. ${cause}`);

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw refusal('It has a % that stands for no character.');
  }
}

function addressOf(login: string, place: string): string {
  // After a semicolon come parameters, such as a fingerprint. A link does not get to vouch for its host.
  const user = decode(login.replace(/[:;].*/s, ''));
  const { host, port } = parseAddress(place);
  if (user && !USER.test(user)) throw refusal('Its user name may hold only letters, digits and . _ - + @.');
  if (!HOST.test(host) || /\s/.test(place)) throw refusal('It names no valid host.');
  const problem = portProblem(port);
  if (problem) throw refusal(problem);
  return `${user && `${user}@`}${host.includes(':') ? `[${host}]` : host}${port ? `:${Number(port)}` : ''}`;
}

/** Anyone may have written `text`. */
export function parseRemoteUrl(text: string): RemoteUrl {
  if (text.length > LONGEST_URL) throw refusal(`It is longer than ${LONGEST_URL} characters.`);
  const [, scheme, login = '', place = '', encodedPath = ''] =
    /^(sftp|ssh):\/\/(?:([^/]*)@)?([^/?#]*)([^?#]*)/i.exec(text) ?? [];
  if (!scheme) throw refusal('It must start with sftp:// or ssh://.');
  const opens = scheme.toLowerCase() === 'ssh' ? 'terminal' : 'files';
  const address = addressOf(login, place);
  const path = opens === 'files' ? decode(encodedPath.replace(/;type=\w$/i, '')) : '';
  if (/\p{C}/u.test(path)) throw refusal('Its path holds a control character.');
  return { opens, address, path, hadPassword: /^[^;]*:./s.test(login) };
}
