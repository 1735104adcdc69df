import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { abortable } from '../../app/abort';
import type { FileProvider } from '../../app/api/types/files';
import { messageOf, YonderError } from '../../app/errors';
import { joinPath, needsHome, parentPath, resolvePath } from '../../app/files/paths';
import { LOCAL_CONNECTION_ID, OWN_PROFILE_ID } from '../../app/profiles/model';
import { quoted } from '../../app/text/printable';
import { hostProblem, parseAddress, portProblem } from '../../app/tree/address';
import type { Location } from '../../app/tree/nodes';
import { systemOf } from '../connectors/files/plugin-system';
import { explain, isRefusal, Refusal } from '../connectors/files/refusal';
import { toProviderPath } from '../connectors/local/native-path';
import { expandHome } from '../connectors/ssh/local-files';
import type { Request } from './client';
import type { Host } from './host';

/** What stands before a `..` is no folder. */
export class DeadEnd extends YonderError {}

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

async function split(host: Host, text: string, folder: string): Promise<[connection: string, path: string]> {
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
  const scheme = /^(ssh|scp|ftps?|https?):\/\/[^/]/i.exec(text)?.[1];
  if (scheme && !(await isAddress(host, scheme)))
    throw new YonderError('usage', `${quoted(text)} is no location. Write CONNECTION:PATH or sftp://HOST/PATH.`);
  const [, name, path = ''] = /^((?:[^/:[]*\[[^\]/]*\])|[^/\\:]+):(.*)$/s.exec(text) ?? [];
  const isDrive = process.platform === 'win32' && name?.length === 1;
  if (name !== undefined && !isDrive && !existsSync(resolve(folder, text)))
    return [await findConnection(host, name), path];
  return [LOCAL_CONNECTION_ID, localPath(expandHome(text), folder)];
}

/** Absolute, and with each `..` still in it. Only Windows itself reads `..` as text. */
function localPath(path: string, folder: string): string {
  if (process.platform === 'win32' || !hasParentStep(path)) return toProviderPath(resolve(folder, path));
  return path.startsWith('/') ? path : joinPath(resolve(folder), path);
}

function hasParentStep(path: string): boolean {
  return path.split('/').includes('..');
}

/** Takes each `..` as the file system does: from where a link leads, and only out of a folder that exists. */
export async function followParentSteps(provider: FileProvider, typed: string, signal?: AbortSignal): Promise<string> {
  const system = await systemOf(provider, signal);
  const names = typed.split('/');
  const first = names.indexOf('..');
  const start = typed.startsWith('/') ? `${names.slice(0, first).join('/')}/` : names.slice(0, first).join('/');
  let path = resolvePath(start, needsHome(start) ? await provider.home({ signal }) : '/');
  try {
    for (const name of names.slice(first)) {
      if (name === '..') {
        if ((await system.stat(path)).kind !== 'folder') throw new Refusal('not-a-folder');
        path = parentPath(await system.realPath(path));
      } else if (name !== '' && name !== '.') path = joinPath(path, name);
    }
  } catch (error) {
    const explained = explain(error, `follow ${quoted(joinPath(path, '..'))}`);
    throw isRefusal(error, 'not-found', 'not-a-folder') ? new DeadEnd(error.code, messageOf(explained)) : explained;
  }
  return path;
}

/**
 * `CONNECTION:PATH`, `sftp://[user@]host[:port]/path`, or a local path. It connects only to follow a `..`, and
 * to another machine only for a `request`. A relative path starts at `folder`.
 */
export async function parseLocation(host: Host, text: string, request?: Request, folder = '.'): Promise<Location> {
  // An unset variable in a script would otherwise stand for the current folder.
  if (text === '') throw new YonderError('usage', 'A location cannot be empty.');
  const [connection, path] = await split(host, text, folder);
  const address = host.session(connection).filesAddress();
  if (!hasParentStep(path) || (!request && connection !== LOCAL_CONNECTION_ID))
    return { ...address, path: path || '~' };
  const signal = request?.signal;
  const { provider } = await host.reach(connection, { ui: request?.client.ui ?? host.ui, signal });
  const following = followParentSteps(provider, path, signal);
  return { ...address, path: await (signal ? abortable(following, signal) : following) };
}
