import { throwIfAborted } from '../../app/errors';
import { baseName, joinPath } from '../../app/files/paths';
import { isWindowsStyle } from '../../app/filters/file-filter';
import { quoted } from '../../app/text/printable';
import type { Attributes, Listed } from '../connectors/files/file-system';
import { notRegular } from '../connectors/files/read-file';
import { ignore, isRefusal, Refusal, unlessRefused } from '../connectors/files/refusal';
import { isTaken } from '../connectors/files/system-provider';
import { blameDisk, succeeds } from '../connectors/files/write-file';
import { nameProblem } from '../subsystems/files/valid-name';
import { settle } from './clash';
import { WINDOW } from './content';
import { copyFile, copyLink } from './copy-file';
import { byName, describeIfThere, isFatal, isUnchanged, listFolder, problemOf, sizeOf } from './entries';
import { eachFolder, Tasks } from './gate';
import { countBytes, type Item, noteOf, type Run } from './run';
import { removeTree } from './walk';

/** With more than this to do, the data leaves the channel that the user browses on. */
const [MANY_BYTES, MANY_FILES] = [8 * 1024 * 1024, 2000];

/** An item before it is settled. */
export type Found = Pick<Item, 'source' | 'attributes' | 'target' | 'old'>;

/** The items of one folder, or the top ones. They are made one by one, so that a large folder takes little memory. */
interface Group {
  size: number;
  at(index: number): Found;
  isTarget(path: string): boolean;
}

function fail(run: Run, item: Item, error: unknown): void {
  if (isFatal(error)) run.stop(error);
  const action = `${run.moving ? 'move' : 'copy'} ${quoted(item.source)} to ${quoted(item.path)}`;
  run.tally.report(problemOf(error, action));
  leaveOut(run, item);
}

function leaveOut(run: Run, item: Item): void {
  countBytes(run, item, 0);
  run.tally.bytesTotal -= sizeOf(item.attributes);
}

/** Within one connection a move is a rename, unless that is refused, as between two disks. */
async function renames(run: Run, item: Item): Promise<boolean> {
  const { system, traits } = run.to;
  const kinds = [item.attributes.kind, item.old?.kind];
  if (!run.moving || run.from !== run.to || (kinds.includes('link') && !traits.posix)) return false;
  if (item.old && kinds.includes('folder')) return false;
  await run.journal.write(noteOf(run, item, 'begun'));
  throwIfAborted(run.signal);
  const renamed = await (item.old
    ? unlessRefused(system.replace(item.source, item.path))
    : succeeds(system.rename(item.source, item.path)));
  // A rename between two hard links of one file does nothing.
  if (renamed && item.old)
    await unlessRefused(
      system.lstat(item.source).then(() => removeSource(run, item)),
      'not-found',
    );
  if (renamed) run.changes.add(run.from.access, 'deleted', item.source);
  return renamed === true;
}

async function removeSource(run: Run, { source, attributes }: Item): Promise<void> {
  const { system, access } = run.from;
  const now = await describeIfThere(system, source);
  if (!now) return;
  if (now.kind !== attributes.kind || (now.kind === 'file' && !isUnchanged(now, attributes))) {
    throw new Refusal('failed', 'it changed after it was copied, so it was kept');
  }
  throwIfAborted(run.signal);
  await system.removeFile(source).catch((error: unknown) => {
    throw isRefusal(error)
      ? new Refusal(error.code, `it was copied, but cannot be deleted, as ${error.message}`)
      : error;
  });
  run.changes.add(access, 'deleted', source);
}

async function carry(run: Run, item: Item, isCopied: boolean): Promise<void> {
  const renamed = !isCopied && (await renames(run, item));
  if (!isCopied && !renamed) {
    if (item.attributes.kind === 'special') throw notRegular();
    await (item.attributes.kind === 'link' ? copyLink : copyFile)(run, item);
  }
  const noted = run.journal.write(noteOf(run, item, 'done'));
  run.changes.add(run.to.access, 'created', item.path);
  if (run.moving && !renamed) await noted.then(() => removeSource(run, item));
  countBytes(run, item, sizeOf(item.attributes));
  run.tally.filesDone++;
}

/** Answers whether this transfer made the folder. */
async function makeFolder(run: Run, item: Item): Promise<boolean> {
  const { system } = run.to;
  if (item.old?.kind === 'folder') return run.journal.find(run.to.connection, item.target)?.state === 'begun';
  await run.journal.write(noteOf(run, item, 'begun'));
  throwIfAborted(run.signal);
  if (item.old) await system.removeFile(item.path);
  // It stays open to us until it is full.
  await system
    .makeFolder(item.path, ((item.attributes.mode ?? 0o777) & 0o777) | 0o700)
    .catch(async (error: unknown) => {
      throw isRefusal(error) && (await isTaken(system, item.path))
        ? new Refusal('exists')
        : await blameDisk(system, item.path, error);
    });
  run.changes.add(run.to.access, 'created', item.path);
  return true;
}

/** On a target that ignores case, a name can be taken by another spelling of it. */
async function addRespellings(
  run: Run,
  folder: string,
  listing: Listed[],
  existing: Map<string, Attributes>,
): Promise<void> {
  if (existing.size === 0 || listing.every(({ name }) => existing.has(name))) return;
  const fold = (name: string): string => name.normalize().toLowerCase();
  const sources = new Set(listing.map(({ name }) => name));
  const others = new Map([...existing.keys()].filter((name) => !sources.has(name)).map((name) => [fold(name), name]));
  for (const { name } of others.size > 0 ? listing : []) {
    const other = existing.has(name) ? undefined : others.get(fold(name));
    const found = other && (await describeIfThere(run.to.system, joinPath(folder, name)));
    if (!found) continue;
    existing.set(name, found).delete(other);
    others.delete(fold(name));
  }
}

/** A sync deletes what its plan listed, and the source still lacks. What stands in the way of a copy goes first. */
async function prune(
  run: Run,
  folder: string,
  listing: Listed[],
  existing: Map<string, Attributes>,
  inTheWay: boolean,
): Promise<void> {
  const { selection, to, tally } = run;
  if (!selection?.deletes.size) return;
  const sources = byName(listing);
  const doomed = [...existing].filter(([name, { kind }]) => {
    const source = sources.get(name);
    const fits = inTheWay ? source && source.kind !== 'folder' && kind === 'folder' : !source;
    return fits && selection.leadsToDelete(joinPath(folder, name), kind);
  });
  const entries = doomed.map(([name, attributes]) => ({ path: joinPath(folder, name), attributes }));
  await removeTree({ system: to.system, signal: run.signal, report: (problem) => tally.report(problem) }, entries, {
    only: selection,
    removed(path) {
      if (path === joinPath(folder, baseName(path))) existing.delete(baseName(path));
      run.changes.add(to.access, 'deleted', path);
    },
  });
}

async function copyFolder(run: Run, item: Item, release: () => void): Promise<void> {
  const { from, to, files, signal, selection, tally } = run;
  let listing: Listed[];
  let existing: Map<string, Attributes>;
  let isOurs: boolean;
  try {
    if (await renames(run, item)) {
      tally.filesTotal++;
      tally.filesDone++;
      return run.changes.add(to.access, 'created', item.path);
    }
    const merges = item.old?.kind === 'folder';
    const targets = merges ? files.run(() => listFolder(to.system, item.path, signal)) : undefined;
    targets?.catch(ignore);
    listing = await files.run(() => listFolder(from.system, item.source, signal));
    isOurs = await makeFolder(run, item);
    // A folder that may be written but not read, like a drop box, counts as empty: no name is replaced by that.
    existing = byName((targets && (await unlessRefused(targets, 'denied'))) ?? []);
    await addRespellings(run, item.path, listing, existing);
    await prune(run, item.path, listing, existing, true);
  } finally {
    tally.unlisted--;
  }
  const chosen = selection
    ? listing.filter(({ name, attributes }) => selection.leadsToCopy(joinPath(item.path, name), attributes.kind))
    : listing;
  let names: Set<string> | undefined;
  const group: Group = {
    size: chosen.length,
    at(index) {
      const { name, attributes } = chosen[index] as Listed;
      return {
        source: joinPath(item.source, name),
        attributes,
        target: joinPath(item.path, name),
        old: existing.get(name),
      };
    },
    isTarget(path) {
      names ??= new Set(listing.map(({ name }) => name));
      return names.has(baseName(path));
    },
  };
  await copyGroup(run, group, release);
  await prune(run, item.path, listing, existing, false);
  throwIfAborted(signal);
  const { mode, modified } = item.attributes;
  // A folder that was there before keeps its own mode, except in a sync.
  const takesMode = from.traits.keepsModes && (isOurs || selection);
  await unlessRefused(to.system.stamp(item.path, { mode: takesMode ? mode : undefined, modified }));
  if (run.moving) await removeSourceFolder(run, item);
}

/** What was skipped or has failed is still inside, and keeps the folder. */
async function removeSourceFolder({ from, changes, tally, signal }: Run, { source }: Item): Promise<void> {
  try {
    await from.system.removeFolder(source);
    changes.add(from.access, 'deleted', source);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    if (tally.problems.length + tally.filesSkipped > 0) return;
    const left = await unlessRefused(listFolder(from.system, source, signal));
    const cause = left?.length ? new Refusal('not-empty', 'it got new files meanwhile, which were kept') : error;
    tally.report(problemOf(cause, `delete ${quoted(source)} after moving it`));
  }
}

function checkName({ to }: Run, path: string): void {
  const problem = (to.traits.windows || isWindowsStyle(path)) && nameProblem(baseName(path), true);
  if (problem) throw new Refusal('invalid', problem.replace(/^./, (first) => first.toLowerCase()).replace(/\.$/, ''));
}

/** `release` is absent for the top items. */
async function copyGroup(run: Run, group: Group, release?: () => void): Promise<void> {
  const { tally, files } = run;
  const [folders, others]: [number[], number[]] = [[], []];
  for (let index = 0; index < group.size; index++) {
    const { attributes } = group.at(index);
    (attributes.kind === 'folder' ? folders : others).push(index);
    tally.bytesTotal += sizeOf(attributes);
  }
  tally.filesTotal += others.length;
  tally.unlisted += folders.length;
  if (!(run.moving && run.from === run.to) && (tally.bytesTotal > MANY_BYTES || tally.filesTotal > MANY_FILES)) {
    for (const side of [run.from, run.to]) side.widen().catch(ignore);
  }
  const renamed = new Set<string>();
  const prepare = async (index: number): Promise<{ item: Item; isCopied: boolean } | undefined> => {
    throwIfAborted(run.signal);
    const found = group.at(index);
    const item = { ...found, path: found.target, counted: 0 };
    try {
      checkName(run, item.target);
      // The last look at a free name also claims it, as folders are settled side by side.
      const isClaimed = (path: string): boolean => group.isTarget(path) || renamed.size === renamed.add(path).size;
      const verdict = await settle(run, item, !release, isClaimed);
      if (verdict !== 'skip') return { item, isCopied: verdict === 'done' };
      void run.journal.write(noteOf(run, item, 'skipped'));
      tally.filesSkipped++;
      leaveOut(run, item);
    } catch (error) {
      fail(run, item, error);
    }
    return undefined;
  };
  const tasks = new Tasks();
  const visit = async (index: number, releaseOwn: () => void): Promise<void> => {
    const next = await prepare(index);
    if (next) await copyFolder(run, next.item, releaseOwn).catch((error: unknown) => fail(run, next.item, error));
    else tally.unlisted--;
  };
  const startFiles = async (): Promise<void> => {
    for (const index of others) {
      const next = await prepare(index);
      if (!next) continue;
      const { item, isCopied } = next;
      const bytes = Math.min(sizeOf(item.attributes), WINDOW);
      await files.enter(bytes);
      tasks.add(
        files.inside(() => carry(run, item, isCopied), bytes).catch((error: unknown) => fail(run, item, error)),
      );
    }
  };
  tasks.add(eachFolder(run.folders, folders, visit));
  tasks.add(startFiles().finally(release));
  await tasks.finish();
}

export function copyItems(run: Run, items: Found[]): Promise<void> {
  const targets = new Set(items.map(({ target }) => target));
  return copyGroup(run, {
    size: items.length,
    at: (index) => items[index] as Found,
    isTarget: (path) => targets.has(path),
  });
}
