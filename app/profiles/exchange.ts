import { YonderError } from '../errors';
import { printable, quoted } from '../text/printable';
import type { Editor } from './editor';
import { Import } from './exchange/import';
import { isOwnId, parsePoolId } from './ids';
import type { ImportReport } from './import-report';
import type { Inventory } from './inventory';
import { isRecord, stableJson } from './json';
import type { StoredObject } from './model';
import { CONNECTION, FILTER, FILTER_POOL } from './objects';
import { FORMAT_VERSION, parseVersioned } from './versioned-file';
import { holderOf } from './workspace';

const LONGEST_TEXT = 24 * 1024 * 1024;
const MOST_OBJECTS = 20_000;

function print(kind: 'profile' | 'pool', name: string, objects: [string, object][]): string {
  return `${stableJson({ version: FORMAT_VERSION, kind, name, objects: Object.fromEntries(objects) }, 2)}\n`;
}

function exported(inventory: Inventory, id: string, { conflict: _, ...object }: StoredObject): object {
  // Yonder keeps these elsewhere, but someone may have put them here by hand.
  const personal = { user: undefined, identityFile: undefined, password: undefined };
  if (object.type === CONNECTION) return { ...object, data: { ...object.data, ...personal } };
  const filter = inventory.filter(id);
  return filter ? { ...object, data: { ...object.data, parent: filter.parent } } : object;
}

/** The text of one file with all that the profile holds. User names and identity files are never in a profile. */
export function exportProfile(inventory: Inventory, profileId: string): string {
  const profile = inventory.workspace.profiles.find(({ id }) => id === profileId);
  if (!profile) throw new YonderError('not-found', `The profile ${quoted(profileId)} no longer exists.`);
  const objects = Object.entries(profile.objects).map(([id, object]): [string, object] => [
    id,
    exported(inventory, id, object),
  ]);
  return print('profile', profile.name, objects);
}

/** The text of one file with the pool and its filters. A default or private pool becomes a named one. */
export function exportPool(inventory: Inventory, poolId: string): string {
  const pool = inventory.pool(poolId);
  if (!pool) throw new YonderError('not-found', `The filter pool ${quoted(poolId)} no longer exists.`);
  const { name, family, role } = pool;
  const idOf = (id: string): string => (role === 'named' && !parsePoolId(id) && !isOwnId(id) ? id : `exported:${id}`);
  const stored = holderOf(inventory.workspace, poolId)?.objects[poolId];
  const filters = inventory.filterTree.rowsBelow(poolId).map(({ id, data }): [string, object] => {
    const links = { parent: idOf(inventory.filter(id)?.parent ?? poolId), pool: idOf(poolId) };
    return [idOf(id), { type: FILTER, data: { ...data, ...links } }];
  });
  return print('pool', name, [
    [idOf(poolId), { type: FILTER_POOL, data: { ...stored?.data, name, family } }],
    ...filters,
  ]);
}

/** Adds what an exported profile or pool holds. It changes nothing that is there, so a second import adds nothing. */
export function importExchange(editor: Editor, text: string, fileName: string): ImportReport {
  const file = printable(fileName);
  if (text.length > LONGEST_TEXT) throw new YonderError('too-large', `${file} is larger than 24 MiB.`);
  const { kind, name, objects } = parseVersioned(text, file);
  if ((kind !== 'profile' && kind !== 'pool') || typeof name !== 'string' || !isRecord(objects)) {
    throw new YonderError('invalid', `${file} is not an exported profile or filter pool.`);
  }
  const entries = Object.entries(objects);
  if (entries.length > MOST_OBJECTS) throw new YonderError('too-large', `${file} has more than 20,000 objects.`);
  return new Import(editor, kind === 'profile' ? name : undefined).run(entries);
}
