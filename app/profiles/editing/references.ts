import { YonderError } from '../../errors';
import { quoted } from '../../text/printable';
import { newId } from '../ids';
import { type Connection, OWN_PROFILE_ID, type Pool, type Profile } from '../model';
import { POOL_REFERENCE } from '../objects';
import type { ReferenceRow } from '../reading/object-index';
import type { Draft } from './draft';

function homeOf(draft: Draft, pool: Pool | undefined, connection: Connection | undefined): Profile {
  return draft.profile(pool && pool.profile === connection?.profile ? pool.profile : OWN_PROFILE_ID);
}

function referencesBetween(draft: Draft, connectionId: string, poolId: string): ReferenceRow[] {
  return draft.inventory.references('both', `${connectionId}\n${poolId}`);
}

export function setPoolUse(draft: Draft, poolId: string, connectionId: string, used: boolean): void {
  const pool = draft.pool(poolId);
  const connection = draft.connection(connectionId);
  if (pool.role !== 'named') {
    if (used === (pool.role === 'default' || pool.owner === connectionId)) return;
    const rule = pool.owner ? `is private to ${quoted(pool.name)}` : 'is the default, and reaches every connection';
    throw new YonderError('invalid', `This filter pool ${rule}. Move its filters to a pool of their own.`);
  }
  const existing = referencesBetween(draft, connectionId, poolId);
  if (!used) for (const { id } of existing) draft.remove(id);
  if (!used || existing.length > 0) return;
  const order = draft.orderIn(connectionId, () => draft.inventory.references('connection', connectionId));
  const data = { connection: connectionId, pool: poolId, order };
  draft.put(newId(), { type: POOL_REFERENCE, data }, homeOf(draft, pool, connection));
}

export function reorderPool(draft: Draft, connectionId: string, poolId: string, beforePoolId?: string): void {
  const pool = draft.pool(poolId);
  if (pool.role !== 'named') {
    throw new YonderError('invalid', 'The default pool always comes first, and the private pool last.');
  }
  const [reference, ...repeats] = referencesBetween(draft, connectionId, poolId);
  if (!reference) {
    const { name } = draft.connection(connectionId);
    throw new YonderError('not-found', `${quoted(name)} does not use the filter pool ${quoted(pool.name)}.`);
  }
  if (beforePoolId === poolId) return;
  const others = draft.inventory.references('connection', connectionId).filter(({ data }) => data.pool !== poolId);
  const role = beforePoolId === undefined ? 'private' : draft.pool(beforePoolId).role;
  const beforeId = {
    default: others[0]?.id,
    named: others.find(({ data }) => data.pool === beforePoolId)?.id ?? beforePoolId,
    private: undefined,
  }[role];
  draft.patch(reference.id, { order: draft.orderIn(connectionId, () => others, beforeId) });
  for (const { id } of repeats) draft.remove(id);
}

/** Puts references where they belong, after their pool or connection has moved. */
export function rehome(draft: Draft, references: ReferenceRow[]): void {
  for (const { id, data } of references) {
    draft.patch(id, {}, homeOf(draft, draft.inventory.pool(data.pool), draft.inventory.connection(data.connection)));
  }
}

export function removeReferences(draft: Draft, by: 'connection' | 'pool', id: string): void {
  for (const reference of draft.inventory.index.table(POOL_REFERENCE).where(by, id)) draft.remove(reference.id);
}
