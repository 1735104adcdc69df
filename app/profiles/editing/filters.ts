import { YonderError } from '../../errors';
import { quoted } from '../../text/printable';
import { newId } from '../ids';
import type { Filter, Pool, Profile } from '../model';
import { freeName } from '../names';
import { FILTER } from '../objects';
import { DEEPEST_FILTER } from '../reading/filter-tree';
import { type FilterRow, nameKey } from '../reading/object-index';
import { checkedName, type Draft } from './draft';

export type FilterFields = Pick<Filter, 'name' | 'type' | 'strings' | 'prompting' | 'locked' | 'icon'>;

const FIELDS = ['name', 'type', 'strings', 'prompting', 'locked', 'icon'] as const;

/** A pool or a filter, as a place for filters. */
interface Place {
  pool: Pool;
  profile: Profile;
  /** What a filter stores about being here. */
  links: { parent: string; pool: string; family: string };
}

function placeOf(draft: Draft, parent: string): Place {
  const pool = draft.pool(draft.inventory.filter(parent)?.pool ?? parent);
  const profile = draft.inventory.index.table(FILTER).rows.get(parent)?.profile ?? draft.profile(pool.profile);
  return { pool, profile, links: { parent, pool: pool.id, family: pool.family } };
}

function rivalsIn(draft: Draft, parent: string, name: string, exceptId?: string): string[] {
  const rows = draft.inventory.index.table(FILTER).where('name', nameKey(name, parent));
  return rows.filter(({ id }) => id !== exceptId).map(({ data }) => data.name);
}

/** Only the fields that are given, with `false` left out of the file. */
function storedFields(fields: Partial<FilterFields>): object {
  return Object.fromEntries(FIELDS.filter((key) => key in fields).map((key) => [key, fields[key] || undefined]));
}

function refuseLocked({ name, locked }: Pick<Filter, 'name' | 'locked'>, verb: string): void {
  if (locked) throw new YonderError('denied', `The filter ${quoted(name)} is locked, and cannot be ${verb}.`);
}

function heightOf(draft: Draft, id: string): number {
  return 1 + draft.inventory.filtersIn(id).reduce((most, child) => Math.max(most, heightOf(draft, child.id)), 0);
}

function checkDepth(draft: Draft, parentId: string, height: number): void {
  if (draft.inventory.filterTree.ancestorsOf(parentId).length + height <= DEEPEST_FILTER) return;
  throw new YonderError('too-large', `Filters can be nested at most ${DEEPEST_FILTER} levels deep.`);
}

/** Where a filter is to be copied or moved. */
function destination(draft: Draft, filter: Filter, parentId: string): Place {
  const place = placeOf(draft, parentId);
  if (place.pool.family !== draft.pool(filter.pool).family) {
    const pool = quoted(place.pool.name);
    throw new YonderError('invalid', `The pool ${pool} is for another subsystem than ${quoted(filter.name)}.`);
  }
  checkDepth(draft, parentId, heightOf(draft, filter.id));
  return place;
}

function insert(draft: Draft, place: Place, fields: object): string {
  const id = newId();
  const { parent } = place.links;
  const data = { ...fields, ...place.links };
  draft.check(id, { type: FILTER, data }, place.profile);
  draft.materialise(place.pool);
  const order = draft.orderIn(parent, () => draft.inventory.filterTree.rowsIn(parent));
  draft.put(id, { type: FILTER, data: { ...data, order } }, place.profile);
  return id;
}

export function addFilter(draft: Draft, parentId: string, fields: FilterFields): string {
  const place = placeOf(draft, parentId);
  const name = checkedName(fields.name, rivalsIn(draft, parentId, fields.name));
  checkDepth(draft, parentId, 1);
  return insert(draft, place, storedFields({ ...fields, name }));
}

export function updateFilter(draft: Draft, id: string, fields: Partial<FilterFields>): void {
  const filter = draft.filter(id);
  if (FIELDS.some((key) => key !== 'locked' && key in fields)) refuseLocked(filter, 'changed');
  const { name = filter.name } = fields;
  const checked = name === filter.name ? name : checkedName(name, rivalsIn(draft, filter.parent, name, id));
  draft.materialise(draft.pool(filter.pool));
  draft.patch(id, storedFields({ ...fields, name: checked }));
}

export function removeFilter(draft: Draft, id: string): void {
  const filter = draft.filter(id);
  refuseLocked(filter, 'deleted');
  draft.materialise(draft.pool(filter.pool));
  removeFiltersIn(draft, id);
  draft.remove(id);
}

export function removeFiltersIn(draft: Draft, parentId: string): void {
  for (const { id } of draft.inventory.filterTree.rowsBelow(parentId).reverse()) draft.remove(id);
}

/** `rows` as `rowsBelow` gives them. Copies are not locked. */
export function copyRows(draft: Draft, rows: FilterRow[], fromId: string, toId: string): void {
  const copies = new Map([[fromId, toId]]);
  for (const { id, data } of rows) {
    const place = placeOf(draft, copies.get(draft.filter(id).parent) ?? toId);
    copies.set(id, insert(draft, place, { ...data, locked: undefined }));
  }
}

export function copyFilter(draft: Draft, id: string, parentId: string, name?: string): string {
  const filter = draft.filter(id);
  const place = destination(draft, filter, parentId);
  const wanted = name ?? freeName(filter.name, (other) => rivalsIn(draft, parentId, other).length > 0, 'copy');
  const below = draft.inventory.filterTree.rowsBelow(id);
  const copy = insert(draft, place, {
    ...draft.inventory.index.table(FILTER).rows.get(id)?.data,
    name: checkedName(wanted, rivalsIn(draft, parentId, wanted)),
    locked: undefined,
  });
  copyRows(draft, below, id, copy);
  return copy;
}

export function moveFilter(draft: Draft, id: string, parentId: string, beforeId?: string): void {
  const filter = draft.filter(id);
  const { filterTree } = draft.inventory;
  if (parentId === id || filterTree.ancestorsOf(parentId).includes(id)) {
    throw new YonderError('invalid', `The filter ${quoted(filter.name)} cannot be moved into itself.`);
  }
  const place = destination(draft, filter, parentId);
  if (parentId !== filter.parent) {
    refuseLocked(filter, 'moved');
    checkedName(filter.name, rivalsIn(draft, parentId, filter.name, id));
  } else if (beforeId === id) return;
  draft.materialise(draft.pool(filter.pool));
  draft.materialise(place.pool);
  const below = filterTree.rowsBelow(id);
  const order = draft.orderIn(parentId, () => filterTree.rowsIn(parentId).filter((row) => row.id !== id), beforeId);
  draft.patch(id, { ...place.links, order });
  for (const row of below) draft.patch(row.id, { pool: place.pool.id });
  draft.move([id, ...below.map((row) => row.id)], place.profile);
}
