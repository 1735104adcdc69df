import { YonderError } from '../../errors';
import { newId } from '../ids';
import { OWN_PROFILE_ID, type Pool } from '../model';
import { FILTER_POOL } from '../objects';
import { nameKey } from '../reading/object-index';
import { checkedName, type Draft } from './draft';
import { copyRows, removeFiltersIn } from './filters';
import { rehome, removeReferences } from './references';

export interface PoolFields {
  name: string;
  family: string;
  profile?: string;
}

function poolName(draft: Draft, { name, family, profile = OWN_PROFILE_ID }: PoolFields, exceptId?: string): string {
  const rows = draft.inventory.index.table(FILTER_POOL).where('name', nameKey(name, profile, family));
  const rivals = rows.filter(({ id }) => id !== exceptId).map(({ data }) => data.name);
  return checkedName(name, rivals);
}

function namedPool(draft: Draft, id: string, verb: string): Pool {
  const pool = draft.pool(id);
  if (pool.role !== 'named') throw new YonderError('denied', `A ${pool.role} filter pool cannot be ${verb}.`);
  return pool;
}

export function addPool(draft: Draft, fields: PoolFields): string {
  const id = newId();
  const profile = draft.activeProfile(fields.profile ?? OWN_PROFILE_ID);
  draft.put(id, { type: FILTER_POOL, data: { name: poolName(draft, fields), family: fields.family } }, profile);
  return id;
}

export function renamePool(draft: Draft, id: string, name: string): void {
  draft.patch(id, { name: poolName(draft, { ...namedPool(draft, id, 'renamed'), name }, id) });
}

export function removePool(draft: Draft, id: string): void {
  namedPool(draft, id, 'deleted');
  removeFiltersIn(draft, id);
  removeReferences(draft, 'pool', id);
  draft.remove(id);
}

export function copyPool(draft: Draft, id: string, name: string, profile: string): string {
  const copy = addPool(draft, { name, family: draft.pool(id).family, profile });
  copyRows(draft, draft.inventory.filterTree.rowsBelow(id), id, copy);
  return copy;
}

export function movePool(draft: Draft, id: string, profileId: string): void {
  const profile = draft.activeProfile(profileId);
  poolName(draft, { ...namedPool(draft, id, 'moved'), profile: profileId }, id);
  const references = draft.inventory.references('pool', id);
  const filters = draft.inventory.filterTree.rowsBelow(id);
  const pool = draft.move([id, ...filters.map((row) => row.id)], profile).get(id) ?? id;
  for (const reference of references) draft.patch(reference.id, { pool });
  rehome(
    draft,
    references.map((row) => ({ ...row, data: { ...row.data, pool } })),
  );
}
