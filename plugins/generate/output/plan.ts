// Compares what a run has made with what is there.
import { posix } from 'node:path';
import { quote, refusal } from '../../shared/refusal';
import { decode, encode } from '../encodings';
import { endsTheRun, type Origin, positionsIn } from '../errors';
import type { Folder } from '../folder';
import { inParallel } from '../in-parallel';
import { LIMITS } from '../limits';
import type { Log } from '../run/log';
import { keepUserRegions } from './user-regions';
import type { FileAction } from './workspace';

export interface Change {
  /** From the target folder. */
  name: string;
  /** Absolute, past any links. */
  path: string;
  origin: Origin;
  /**
   * `kept` is there and has `replace="false"`. `failed` is not written. The write of an `interrupted` one got no
   * answer, so it may have happened.
   */
  status: 'created' | 'changed' | 'unchanged' | 'kept' | 'failed' | 'interrupted';
  old?: Uint8Array;
  content?: Uint8Array;
  encoding?: string;
}

export interface Plan {
  target: Folder;
  /** The folders that are missing, absolute, and outer ones first. */
  folders: string[];
  changes: Change[];
}

export function isWritten({ status }: Change): boolean {
  return status === 'created' || status === 'changed';
}

async function finalText(
  action: FileAction,
  text: string,
  old: Uint8Array | undefined,
  target: Folder,
  log: Log,
): Promise<string> {
  const { regions = [], markers = [], merge } = action.sheet ?? {};
  const file = target.placeOf(action.path);
  const former = old && (regions.length > 0 || merge) ? await decode(old, file.path, action.encoding) : undefined;
  let final = keepUserRegions(text, former ?? '', regions, (...warning) => log.add('warning', ...warning));
  if (merge && former !== undefined) final = (await import('../java/merge')).mergeJava(final, former, file);
  const positionOf = positionsIn(markers.length > 0 ? final : '');
  let from = 0;
  for (const marker of markers) {
    const found = final.indexOf(marker.text, from);
    if (found >= 0) log.add('info', marker.description, { ...file, ...positionOf(found) });
    if (found >= 0) from = found + 1;
  }
  return final;
}

async function planFile(action: FileAction, target: Folder, log: Log): Promise<Omit<Change, 'name' | 'origin'>> {
  const { content: made, encoding } = action;
  const { path, entry } = await target.find(action.path);
  if (entry?.type === 'folder') throw refusal('is-a-folder', `${quote(path)} is a folder, not a file.`);
  if (entry && !action.replaces) return { path, status: 'kept' };
  if (action.sheet?.failed) return { path, status: 'failed' };
  const old = entry && (await target.read(action.path, LIMITS.output));
  const content =
    typeof made === 'string' ? await encode(await finalText(action, made, old, target, log), encoding) : made;
  if (old && Buffer.compare(old, content) === 0) return { path, status: 'unchanged' };
  return { path, status: old ? 'changed' : 'created', old, content, encoding };
}

export async function makePlan(
  target: Folder,
  actions: FileAction[],
  wanted: ReadonlyMap<string, Origin>,
  log: Log,
): Promise<Plan> {
  const folders = new Set<string>();
  const needFolder = async (name: string): Promise<void> => {
    const { path, entry } = await target.find(name);
    if (entry?.type === 'file') throw refusal('not-a-folder', `${quote(path)} is a file, not a folder.`);
    if (entry || folders.has(path)) return;
    folders.add(path);
    if (name !== '.' && name !== '') await needFolder(posix.dirname(name));
  };
  const trying = (origin: Origin, work: Promise<unknown>): Promise<unknown> =>
    work.catch((error: unknown) => {
      log.fail(error, origin);
      if (endsTheRun(error)) throw error;
    });
  const changes = actions.map(
    ({ path, origin }): Change => ({ name: path, path: target.placeOf(path).path, origin, status: 'failed' }),
  );
  const fill = async (action: FileAction, change: Change): Promise<void> => {
    Object.assign(change, await planFile(action, target, log));
    if (change.status === 'created') await needFolder(posix.dirname(action.path));
  };
  await inParallel([...wanted], ([name, origin]) => trying(origin, needFolder(name)));
  await inParallel([...actions.entries()], ([at, action]) =>
    trying(action.origin, fill(action, changes[at] as Change)),
  );
  for (const change of changes.filter(({ path }) => folders.has(path))) {
    change.status = 'failed';
    log.add('error', `${quote(change.name)} is to be both a file and a folder.`, change.origin);
  }
  return { target, folders: [...folders].sort(), changes };
}
