// Changes to whole trees on one connection. None follows a link, and each goes on past what fails.
import { setMaxListeners } from 'node:events';
import { abortable } from '../../app/abort';
import type { Cancellable } from '../../app/api/types/common';
import type { FileProvider } from '../../app/api/types/files';
import { throwIfAborted, YonderError } from '../../app/errors';
import { isRootPath, parentPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import type { FileSystem } from '../connectors/files/file-system';
import { systemOf } from '../connectors/files/plugin-system';
import { readFile } from '../connectors/files/read-file';
import { explain, isRefusal, Refusal, unlessRefused } from '../connectors/files/refusal';
import { checked, isTaken } from '../connectors/files/system-provider';
import { blameDisk } from '../connectors/files/write-file';
import { describe, listFolder, problemOf } from './entries';
import { type Entry, gatesFor, removeTree, type Walk, walk } from './walk';

const PROGRESS_MS = 100;
const LARGEST_ACCOUNT_FILE = 16 * 1024 * 1024;
const LARGEST_ID = 0xfffffffe;

export interface OperationOptions extends Cancellable {
  /** With the number of files, links and folders so far, at most ten times a second. */
  onProgress?(count: number): void;
}

export interface Outcome {
  problems: string[];
}

export interface Measurement extends Outcome {
  files: number;
  /** With those that were named. */
  folders: number;
  links: number;
  bytes: number;
}

export interface AttributeChange {
  setBits?: number;
  clearBits?: number;
  /** A name or a number, as is `group`. */
  owner?: string | number;
  group?: string | number;
  /** All but `self` go through the folders. Links are left as they are. */
  applyTo: 'self' | 'all' | 'files' | 'folders';
}

/** A path inside another of the paths is left out, unless `each` is set. */
async function operate(
  provider: FileProvider,
  paths: string[],
  { signal, onProgress, verb, each }: OperationOptions & { verb: string; each?: boolean },
  work: (place: Walk, tops: Entry[], step: () => void) => Promise<void>,
): Promise<Outcome> {
  throwIfAborted(signal);
  if (signal) setMaxListeners(0, signal);
  const problems: string[] = [];
  const all = new Set(paths.map(checked));
  const isInside = (path: string): boolean => path !== '/' && (all.has(parentPath(path)) || isInside(parentPath(path)));
  let [count, lastReport] = [0, 0];
  const step = (): void => {
    count++;
    if (!onProgress || Date.now() - lastReport < PROGRESS_MS) return;
    lastReport = Date.now();
    onProgress(count);
  };
  const run = async (): Promise<void> => {
    const system = await systemOf(provider, signal);
    const tops: Entry[] = [];
    const { files } = await gatesFor(system);
    await files.each(
      [...all].filter((path) => each || !isInside(path)),
      (path) =>
        describe(system, path).then(
          (attributes) => tops.push({ path, attributes }),
          (error: unknown) => problems.push(problemOf(error, `${verb} ${quoted(path)}`)),
        ),
    );
    await work({ system, signal, report: (problem) => problems.push(problem) }, tops, step);
  };
  await abortable(run(), signal);
  return { problems };
}

export async function measure(
  provider: FileProvider,
  paths: string[],
  options: OperationOptions = {},
): Promise<Measurement> {
  const found = { files: 0, folders: 0, links: 0, bytes: 0 };
  const outcome = await operate(provider, paths, { ...options, verb: 'look up' }, (place, tops, step) =>
    walk(place, tops, {
      verb: 'look up',
      visit({ attributes: { kind, size } }) {
        found[kind === 'folder' ? 'folders' : kind === 'link' ? 'links' : 'files']++;
        if (kind === 'file') found.bytes += size;
        step();
      },
    }),
  );
  return { ...found, ...outcome };
}

export async function removeAll(
  provider: FileProvider,
  paths: string[],
  options: OperationOptions = {},
): Promise<Outcome> {
  const root = paths.map(checked).find((path) => isRootPath(path) || /\/\.\.?$/.test(path));
  if (root) throw new YonderError('invalid', `Cannot delete ${quoted(root)}: it is a root, or ends in a dot.`);
  return operate(provider, paths, { ...options, verb: 'delete' }, (place, tops, step) =>
    removeTree(place, tops, { removed: step }),
  );
}

/** SFTP takes numbers only. The host's account files know most names, and a listing shows those in use. */
async function idOf(
  system: FileSystem,
  kind: 'owner' | 'group',
  given: string | number | undefined,
  near: string,
): Promise<number | undefined> {
  const name = String(given ?? '').trim();
  if (name === '') return undefined;
  if (/^\d+$/.test(name) && Number(name) <= LARGEST_ID) return Number(name);
  const file = await unlessRefused(
    readFile(system, kind === 'owner' ? '/etc/passwd' : '/etc/group', LARGEST_ACCOUNT_FILE),
  );
  const line = Buffer.from(file ?? [])
    .toString()
    .split('\n')
    .find((account) => account.split(':')[0] === name);
  const number = line?.split(':')[2];
  if (number && /^\d+$/.test(number)) return Number(number);
  for (const folder of [parentPath(near), parentPath(await system.home())]) {
    const owned = (await unlessRefused(listFolder(system, folder)))?.find((listed) => listed[kind] === name);
    const id = owned?.attributes[kind === 'owner' ? 'uid' : 'gid'];
    if (id !== undefined) return id;
  }
  throw new YonderError(
    'not-found',
    `The host knows no ${kind === 'owner' ? 'user' : 'group'} ${quoted(name)}. Give the number in its place.`,
  );
}

export function changeAttributes(
  provider: FileProvider,
  paths: string[],
  { setBits = 0, clearBits = 0, owner, group, applyTo }: AttributeChange,
  options: OperationOptions = {},
): Promise<Outcome> {
  return operate(
    provider,
    paths,
    { ...options, verb: 'change', each: applyTo === 'self' },
    async (place, tops, step) => {
      const { system } = place;
      const near = tops[0]?.path ?? '/';
      const [uid, gid] = await Promise.all([idOf(system, 'owner', owner, near), idOf(system, 'group', group, near)]);
      const applies = ({ attributes: { kind } }: Entry): boolean =>
        kind !== 'link' && applyTo !== (kind === 'folder' ? 'files' : 'folders');
      await walk(place, tops, {
        verb: 'change',
        // A folder gains its rights before it is listed, and loses them after all that is in it.
        async enter(folder) {
          const { mode = 0 } = folder.attributes;
          if (applyTo === 'self') return false;
          if (applies(folder) && setBits & ~mode & 0o555)
            await unlessRefused(system.stamp(folder.path, { mode: mode | setBits }));
          return true;
        },
        async visit(entry) {
          step();
          if (!applies(entry)) return;
          const { path, attributes } = entry;
          const [newUid, newGid] = [uid ?? attributes.uid, gid ?? attributes.gid];
          let { mode } = attributes;
          if (newUid !== attributes.uid || newGid !== attributes.gid) {
            if (newUid === undefined || newGid === undefined) throw new Refusal('unsupported');
            await system.setOwner(path, newUid, newGid);
            // A new owner clears the set-id bits.
            ({ mode } = await system.stat(path));
          }
          if (!(setBits | clearBits)) return;
          if (mode === undefined) throw new Refusal('unsupported');
          const wanted = ((mode & ~clearBits) | setBits) & 0o7777;
          if (wanted !== mode) await system.stamp(path, { mode: wanted });
        },
      });
    },
  );
}

async function create(
  provider: FileProvider,
  path: string,
  noun: string,
  { signal }: Cancellable,
  make: (system: FileSystem, path: string) => Promise<void>,
): Promise<Outcome> {
  throwIfAborted(signal);
  const work = async (): Promise<void> => {
    const system = await systemOf(provider, signal);
    if (await isTaken(system, checked(path))) throw new Refusal('exists');
    await make(system, checked(path)).catch(async (error: unknown) => {
      throw isRefusal(error) && (await isTaken(system, path))
        ? new Refusal('exists')
        : await blameDisk(system, path, error);
    });
  };
  await abortable(work(), signal).catch((error: unknown) => {
    throw explain(error, `create the ${noun} ${quoted(path)}`);
  });
  return { problems: [] };
}

/** An empty file. Rejects if it cannot be made: with `exists` if the name is taken. */
export function createFile(provider: FileProvider, path: string, options: OperationOptions = {}): Promise<Outcome> {
  return create(provider, path, 'file', options, async (system, at) => (await system.open(at, 'create')).close());
}

/** Rejects as `createFile` does. */
export async function createLink(
  provider: FileProvider,
  path: string,
  pointsTo: string,
  options: OperationOptions = {},
): Promise<Outcome> {
  if (pointsTo === '' || pointsTo.includes('\0')) throw new YonderError('invalid', 'A link must point to a path.');
  return create(provider, path, 'link', options, (system, at) => system.makeLink(at, pointsTo));
}
