import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { YonderError } from '../../app/errors';
import { LOCAL_CONNECTION_ID, OWN_PROFILE_ID } from '../../app/profiles/model';
import { quoted } from '../../app/text/printable';
import { hostProblem, parseAddress, portProblem } from '../../app/tree/address';
import type { Location } from '../../app/tree/nodes';
import { toProviderPath } from '../connectors/local/native-path';
import { expandHome } from '../connectors/ssh/local-files';
import type { Host } from './host';

function adHocConnection(host: Host, name: string): string {
  const { host: hostName, user, port } = parseAddress(name);
  const problem = hostProblem(hostName) ?? portProblem(port);
  if (problem) throw new YonderError('usage', `${quoted(name)} is no address. ${problem}`);
  const id = `ad-hoc:${name}`;
  if (!host.explorer.connection(id)) {
    const address = { host: hostName, user, port: port === undefined ? undefined : Number(port) };
    host.addAdHocConnection({
      ...address,
      id,
      name,
      systemType: 'linux',
      origin: 'ad-hoc',
      profile: OWN_PROFILE_ID,
      offline: false,
    });
  }
  return id;
}

/** A bare word that nothing knows is more likely a slip than a host, and is not looked up. */
async function isAddress(host: Host, name: string): Promise<boolean> {
  if (/[@.[]/.test(name) || name === 'localhost') return true;
  const settings = await host.ssh.config.resolve({ host: name }).catch(() => undefined);
  return (
    settings !== undefined &&
    (settings.hostName !== name.toLowerCase() || settings.jumps.length > 0 || !!settings.proxyCommand)
  );
}

/** The id of a saved connection, a host of the ssh config, or `user@host`. */
export async function findConnection(host: Host, name: string): Promise<string> {
  const known = host.explorer.connectionNamed(name);
  if (known) return known.id;
  if (await isAddress(host, name)) return adHocConnection(host, name);
  throw new YonderError('not-found', `There is no connection ${quoted(name)}. "yonder connection ls" lists them.`);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

async function split(host: Host, text: string): Promise<[connection: string, path: string]> {
  const [, authority, urlPath = ''] = /^sftp:\/\/([^/]*)(.*)$/is.exec(text) ?? [];
  if (authority !== undefined) {
    if (/^[^@]*:.*@/.test(authority))
      throw new YonderError('usage', "An sftp:// address can't hold a password. Yonder asks for it.");
    const name = decoded(authority);
    return [
      host.explorer.connectionNamed(name)?.id ?? adHocConnection(host, name),
      decoded(urlPath).replace(/^\/~(?=\/|$)/, '~'),
    ];
  }
  const named = host.explorer.connections.filter(({ name }) => text.startsWith(`${name}:`)).at(-1);
  if (named) return [named.id, text.slice(named.name.length + 1)];
  const [, name, path = ''] = /^((?:[^/:[]*\[[^\]/]*\])|[^/\\:]+):(.*)$/s.exec(text) ?? [];
  const isDrive = process.platform === 'win32' && name?.length === 1;
  if (name !== undefined && !isDrive && !existsSync(text)) return [await findConnection(host, name), path];
  return [LOCAL_CONNECTION_ID, toProviderPath(resolve(expandHome(text)))];
}

/** `CONNECTION:PATH`, `sftp://[user@]host[:port]/path`, or a local path. Connects to nothing. */
export async function parseLocation(host: Host, text: string): Promise<Location> {
  // An unset variable in a script would otherwise stand for the current folder.
  if (text === '') throw new YonderError('usage', 'A location cannot be empty.');
  const [connection, path] = await split(host, text);
  return { ...host.session(connection).filesAddress(), path: path || '~' };
}
