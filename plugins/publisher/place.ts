import { posix } from 'node:path';
import type { ActionContext, FileEntry, Files, PluginContext, Remote } from '../../app/api';
import { codeOf, quote, refusal, unless } from '../shared/refusal';
import { tooLarge } from './formats/zip';

/** A path on a connection. */
export interface Place {
  connection: string;
  isLocal: boolean;
  files: Files;
  path: string;
}

/** What each step of a run is given. */
export interface Run {
  signal: AbortSignal;
  warn(text: string): void;
}

export function placeOn({ connection: { name, systemType }, files }: Remote, path: string): Place {
  return { connection: name, isLocal: systemType === 'local', files, path: posix.resolve('/', path) };
}

export function below(place: Place, ...names: string[]): Place {
  return { ...place, path: posix.join(place.path, ...names) };
}

export function nameOf({ path }: Place): string {
  return posix.basename(path);
}

export function shown({ connection, isLocal, path }: Place): string {
  return isLocal ? path : `${connection}:${path}`;
}

export function isSame(a: Place, b: Place): boolean {
  return a.connection === b.connection && a.path === b.path;
}

/** Undefined if nothing is there. */
export function look({ files, path }: Place, signal?: AbortSignal): Promise<FileEntry | undefined> {
  return files.stat(path, { signal }).catch(unless('not-found'));
}

/** A missing folder has no entries. */
export async function entriesOf({ files, path }: Place, signal?: AbortSignal): Promise<FileEntry[]> {
  return (await files.list(path, { signal }).catch(unless('not-found'))) ?? [];
}

export function read(place: Place, limit: number, signal?: AbortSignal): Promise<Uint8Array> {
  return place.files.readFile(place.path, { limit, signal }).catch((error: unknown) => {
    throw codeOf(error) === 'too-large' ? tooLarge(shown(place), limit) : error;
  });
}

function pathOfFileUri(uri: string): string {
  const [, host = '', encoded = ''] = /^file:(?:\/\/([^/]*))?(.*)$/is.exec(uri) ?? [];
  const isDrive = /^[a-z]:/i.test(host);
  if (!isDrive && (!/^(localhost)?$/i.test(host) || encoded === ''))
    throw refusal('usage', `${quote(uri)} is no file URI. Write file:/path or file:///path.`);
  let path = isDrive ? host + encoded : encoded;
  try {
    path = decodeURIComponent(path);
  } catch {
    // Build scripts put plain paths after `file:`, so a lone % is part of the name.
  }
  if (process.platform === 'win32' && /^\/?[a-z]:/i.test(path)) return path.replace(/^\//, '');
  return path.startsWith('/') ? path : `./${path}`;
}

/** Takes a `file:` URI, as Eclipse does, or any location of Yonder. */
export async function locatePlace({ locate }: Pick<PluginContext, 'locate'>, typed: string): Promise<Place> {
  const isFileUri = /^file:/i.test(typed);
  if (!isFileUri && /^(?!sftp:)([^/]*:\/\/|:|https?:|jar:)/i.test(typed))
    throw refusal(
      'usage',
      `${quote(typed)} is no URI that can be used here. Give file:/path, a path or CONNECTION:PATH.`,
    );
  const found = await locate(isFileUri ? pathOfFileUri(typed) : typed);
  return placeOn(found, found.path);
}

export async function selectedPlace({ selection: [first], remote }: ActionContext): Promise<Place> {
  if (!first?.resource) throw refusal('usage', 'Select a file or a folder.');
  return placeOn(await remote(first.connection), first.path);
}
