import { setImmediate as nextTurn } from 'node:timers/promises';
import { abortable } from '../../../app/abort';
import type { FileEntry } from '../../../app/api/types/files';
import { throwIfAborted } from '../../../app/errors';
import { baseName, joinPath } from '../../../app/files/paths';
import type { Attributes, FileSystem, Listed, Login } from './file-system';
import { ignore, isRefusal, unlessRefused } from './refusal';

const READ = 4;
const WRITE = 2;
const LINKS_PER_BATCH = 128;
const LINK_BATCHES_IN_FLIGHT = 16;

/** What is not known counts as allowed: the system has the last word. */
function rightsOf({ mode, uid, gid }: Attributes, login: Login | undefined): number {
  if (mode === undefined || login?.uid === 0) return READ | WRITE;
  if (login && uid === login.uid) return mode >> 6;
  if (!login?.groups || uid === undefined) return (mode >> 6) | (mode >> 3) | mode;
  return gid !== undefined && login.groups.includes(gid) ? mode >> 3 : mode;
}

export function mayWrite(attributes: Attributes, login: Login | undefined): boolean {
  return (rightsOf(attributes, login) & WRITE) !== 0;
}

function toEntry(path: string, { name, attributes, owner, group }: Listed, login: Login | undefined): FileEntry {
  const rights = rightsOf(attributes, login);
  return {
    name,
    path,
    type: attributes.kind === 'folder' ? 'folder' : 'file',
    size: attributes.size,
    modified: attributes.modified,
    mode: attributes.mode ?? 0,
    owner,
    group,
    readable: (rights & READ) !== 0,
    writable: (rights & WRITE) !== 0,
  };
}

/** A link shows the attributes of its target, and its own where that is out of reach. */
async function toLinkEntry(system: FileSystem, path: string, own: Listed, login?: Login): Promise<FileEntry> {
  const [link = '', target] = await Promise.all([
    own.link?.pointsTo ?? unlessRefused(system.readLink(path)),
    (own.link?.follow() ?? system.stat(path)).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      return error;
    }),
  ]);
  if (isRefusal(target) || target.kind === 'link') {
    const entry = { ...toEntry(path, own, login), link, readable: false, writable: false };
    return isRefusal(target, 'denied') ? entry : { ...entry, broken: true };
  }
  const sameOwners = target.uid === own.attributes.uid && target.gid === own.attributes.gid;
  const { owner, group } = sameOwners ? own : await system.ownersOf(target);
  return { ...toEntry(path, { name: own.name, attributes: target, owner, group }, login), link };
}

export async function entryAt(system: FileSystem, path: string): Promise<FileEntry> {
  const described = system
    .lstat(path)
    .then(async (attributes) => ({ name: baseName(path), attributes, ...(await system.ownersOf(attributes)) }));
  const [listed, login] = await Promise.all([described, system.login()]);
  const { kind, followedLink } = listed.attributes;
  return kind === 'link' || followedLink ? toLinkEntry(system, path, listed, login) : toEntry(path, listed, login);
}

/** Links come in batches of their own, so that they hold up neither the other entries nor the next page. */
export async function* entriesIn(
  system: FileSystem,
  folder: string,
  signal?: AbortSignal,
): AsyncGenerator<FileEntry[]> {
  const loginKnown = system.login();
  loginKnown.catch(ignore);
  const resolving: Promise<FileEntry[]>[] = [];
  let started = false;
  for await (const batch of system.readFolder(folder, signal)) {
    const login = await abortable(loginKnown, signal);
    const plain: FileEntry[] = [];
    const links: Listed[] = [];
    for (const listed of batch) {
      if (listed.attributes.kind === 'link') links.push(listed);
      else plain.push(toEntry(joinPath(folder, listed.name), listed, login));
    }
    if (plain.length > 0) {
      started = true;
      yield plain;
    }
    while (links.length > 0) {
      throwIfAborted(signal);
      const some = links.splice(0, LINKS_PER_BATCH);
      const entries = Promise.all(some.map((link) => toLinkEntry(system, joinPath(folder, link.name), link, login)));
      entries.catch(ignore);
      resolving.push(entries);
      const due = !started || resolving.length > LINK_BATCHES_IN_FLIGHT ? resolving.shift() : undefined;
      started = true;
      if (due) yield await abortable(due, signal);
    }
    // Batches that have already arrived would otherwise follow each other without a break.
    await nextTurn();
    throwIfAborted(signal);
  }
  for (const entries of resolving) yield await abortable(entries, signal);
}
