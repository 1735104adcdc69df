import { hasCode, messageOf } from '../../app/errors';
import type { Attributes, FileSystem, Listed } from '../connectors/files/file-system';
import { explain, Refusal, unlessRefused } from '../connectors/files/refusal';
import { mayBeCrowded } from './gate';

const DEEPEST = 1000;

/** What ends all the work, as opposed to one file's part of it. */
export function isFatal(error: unknown): boolean {
  return hasCode(error, 'cancelled', 'disconnected', 'protocol', 'timeout', 'unreachable', 'offline', 'plugin');
}

/** The sentence for one file's failure. `action` completes "Cannot …". Throws what is fatal. */
export function problemOf(error: unknown, action: string): string {
  if (isFatal(error)) throw error;
  return error instanceof Refusal ? messageOf(explain(error, action)) : `Cannot ${action}. ${messageOf(error)}`;
}

/** A link is a link, also where the server describes its target. */
export async function describe(system: FileSystem, path: string): Promise<Attributes> {
  const attributes = await system.lstat(path);
  return attributes.followedLink ? { ...attributes, kind: 'link', size: 0 } : attributes;
}

export function describeIfThere(system: FileSystem, path: string): Promise<Attributes | undefined> {
  return unlessRefused(describe(system, path), 'not-found');
}

/** The whole folder, so that it can then be changed. */
export function listFolder(system: FileSystem, path: string, signal?: AbortSignal): Promise<Listed[]> {
  const read = async (): Promise<Listed[]> => {
    if (path.split('/').length > DEEPEST) throw new Refusal('too-large', `it is more than ${DEEPEST} folders deep`);
    const all: Listed[] = [];
    for await (const batch of system.readFolder(path, signal)) for (const listed of batch) all.push(listed);
    return all;
  };
  return mayBeCrowded(read());
}

export function byName(listing: Listed[]): Map<string, Attributes> {
  const found = new Map<string, Attributes>();
  for (const { name, attributes } of listing) found.set(name, attributes);
  return found;
}

export type Version = Pick<Attributes, 'size' | 'modified'>;

/** SFTP knows whole seconds only, and none before 1970. */
export function secondOf({ modified }: Version): number {
  return Math.max(0, Math.floor(modified / 1000));
}

/** For files of two systems. */
export function looksAlike(a: Version, b: Version): boolean {
  return a.size === b.size && secondOf(a) === secondOf(b);
}

/** For one file at two moments. */
export function isUnchanged(a: Version, b: Version): boolean {
  return a.size === b.size && a.modified === b.modified;
}

export function sizeOf({ kind, size }: Attributes): number {
  return kind === 'file' ? size : 0;
}
