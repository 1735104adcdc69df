import type { Files } from '../../app/api/types/files';
import { YonderError } from '../../app/errors';
import { joinPath, needsHome, resolvePath } from '../../app/files/paths';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { toNativePath } from '../connectors/local/native-path';
import type { HostRequest } from '../host/actions';
import { parseLocation } from '../host/locations';
import { download } from './download';

/** A file or folder on a connection or a web server. */
export interface Place {
  /** Means the same from any working folder, so it can be stored. */
  location: string;
  path: string;
  /** A web server has none. */
  files?: Files;
  /** Reads a file below it, or with no names the place itself. */
  read(names: string[], limit: number): Promise<Uint8Array>;
}

function webPlace(typed: string, signal: AbortSignal): Place {
  let url: URL;
  try {
    url = new URL(typed);
  } catch {
    throw new YonderError('usage', 'That is no valid https:// address.');
  }
  if (url.username || url.password || url.search)
    throw new YonderError('usage', "An https:// address can't hold a user, a password or a query.");
  const path = url.pathname.replace(/\/+$/, '');
  const location = url.origin + path;
  const read: Place['read'] = (names, limit) =>
    download(new URL([location, ...names.map(encodeURIComponent)].join('/')), limit, signal);
  return { location, path, read };
}

/** Takes an https:// address or any location. */
export async function findPlace(request: HostRequest, typed: string): Promise<Place> {
  const { host, client, signal } = request;
  if (/^https:\/\//i.test(typed)) return webPlace(typed, signal);
  if (/^(?!sftp:)[a-z]{2,}:\/\//i.test(typed))
    throw new YonderError('usage', 'Plug-ins come from a folder, a connection or https://, and no other address.');
  const { connection, path: given } = await parseLocation(host, typed, request);
  const { files } = host.session(connection).remote(client.ui);
  const path = resolvePath(given, needsHome(given) ? await files.home({ signal }) : '/');
  const remote = path === '/' ? typed : typed.replace(/\/+$/, '');
  return {
    location: connection === LOCAL_CONNECTION_ID ? toNativePath(path) : remote,
    path,
    files,
    read: (names, limit) => files.readFile(names.reduce(joinPath, path), { limit, signal }),
  };
}
