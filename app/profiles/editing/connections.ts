import { YonderError } from '../../errors';
import { printable, quoted } from '../../text/printable';
import { isOwnId, newId, privatePoolId } from '../ids';
import { type Connection, type ConnectionSettings, OWN_PROFILE_ID } from '../model';
import { foldName } from '../names';
import { CONNECTION, FILTER_POOL } from '../objects';
import { LOCAL } from '../reading/connection-list';
import { holderOf } from '../workspace';
import { checkedName, type Draft } from './draft';
import { moveFilter, removeFiltersIn } from './filters';
import { rehome, removeReferences, setPoolUse } from './references';

export interface ConnectionFields extends ConnectionSettings {
  name: string;
  host: string;
  port?: number;
  /** The default is `linux`. */
  systemType?: string;
  description?: string;
  charset?: string;
  settings?: Record<string, string>;
}

const SHARED = ['name', 'host', 'port', 'systemType', 'description', 'charset', 'settings'] as const;
const PERSONAL = ['user', 'identityFile', 'transport', 'offline', 'asRoot'] as const;

/** The fields among `keys` that are given. Text is trimmed, and what is empty or false becomes undefined. */
function given<Key extends keyof ConnectionFields>(
  fields: Partial<ConnectionFields>,
  keys: readonly Key[],
): Partial<Pick<ConnectionFields, Key>> {
  const tidy = (value: unknown): unknown =>
    typeof value === 'number' ? value : (typeof value === 'string' ? value.trim() : value) || undefined;
  const entries = keys.filter((key) => key in fields).map((key) => [key, tidy(fields[key])]);
  return Object.fromEntries(entries);
}

function connectionName(draft: Draft, name: string, exceptId?: string): string {
  const rows = draft.inventory.index.table(CONNECTION).where('name', foldName(name));
  return checkedName(name, [LOCAL.name, ...rows.filter(({ id }) => id !== exceptId).map(({ data }) => data.name)]);
}

function settingsAfter(draft: Draft, id: string, fields: Partial<ConnectionFields>): ConnectionSettings {
  const changes = given(fields, PERSONAL);
  const { user, transport } = changes;
  if (user && (user.startsWith('-') || printable(user) !== user)) {
    throw new YonderError('invalid', `${quoted(user)} is not a user name.`);
  }
  if (transport && transport !== 'builtin' && transport !== 'system') {
    throw new YonderError('invalid', `The transport must be builtin or system, not ${quoted(transport)}.`);
  }
  const entries = Object.entries({ ...draft.workspace.connectionSettings[id], ...changes });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function setSettings(draft: Draft, id: string, settings: ConnectionSettings): void {
  if (Object.keys(settings).length > 0) draft.workspace.connectionSettings[id] = settings;
  else delete draft.workspace.connectionSettings[id];
  draft.inventory.refresh(id);
}

function editable(draft: Draft, id: string, verb: string): Connection {
  const connection = draft.connection(id);
  if (connection.origin === 'local') throw new YonderError('denied', `Local is this machine, and cannot be ${verb}.`);
  return connection;
}

function privatePoolsOf(draft: Draft, id: string): string[] {
  const { index } = draft.inventory;
  const stored = index.table(FILTER_POOL).where('owner', id);
  return [...new Set([...stored.map((row) => row.id), ...index.families.map((family) => privatePoolId(id, family))])];
}

function carryOver(draft: Draft, fromId: string, toId: string): void {
  for (const { data } of draft.inventory.references('connection', fromId)) {
    if (draft.inventory.pool(data.pool)?.role === 'named') setPoolUse(draft, data.pool, toId, true);
  }
  for (const poolId of privatePoolsOf(draft, fromId)) {
    const target = privatePoolId(toId, draft.pool(poolId).family);
    for (const { id, locked } of draft.inventory.filtersIn(poolId)) {
      if (locked) draft.patch(id, { locked: undefined });
      moveFilter(draft, id, target);
      if (locked) draft.patch(id, { locked });
    }
  }
}

/** One that takes the name of a host of the ssh config stands in its place, with its filters and pool references. */
export function addConnection(draft: Draft, fields: ConnectionFields, profileId: string): string {
  const name = connectionName(draft, fields.name);
  const profile = draft.activeProfile(profileId);
  const namesake = draft.inventory.connectionNamed(name);
  const hiddenId = namesake?.origin === 'ssh-config' && !profile.shared ? namesake.id : undefined;
  const id = hiddenId !== undefined && profileId === OWN_PROFILE_ID ? hiddenId : newId();
  const settings = settingsAfter(draft, id, fields);
  const data = { ...given(fields, SHARED), name, systemType: fields.systemType?.trim() || 'linux' };
  if (hiddenId !== undefined && hiddenId !== id) {
    // With its real name, it would hide what is to be carried over.
    draft.put(id, { type: CONNECTION, data: { ...data, name: id } }, profile);
    carryOver(draft, hiddenId, id);
  }
  draft.put(id, { type: CONNECTION, data }, profile);
  setSettings(draft, id, settings);
  return id;
}

export function updateConnection(draft: Draft, id: string, fields: Partial<ConnectionFields>): void {
  const connection = editable(draft, id, 'changed');
  const settings = settingsAfter(draft, id, fields);
  const changes = given(fields, SHARED);
  // The name that shows may be one that was made distinct, and is not to be stored.
  if (changes.name === connection.name) delete changes.name;
  if ('name' in changes) changes.name = connectionName(draft, changes.name ?? '', id);
  if ('systemType' in changes) changes.systemType ??= 'linux';
  if (connection.origin === 'saved') {
    draft.patch(id, changes);
  } else if (Object.keys(fields).some((key) => key !== 'offline')) {
    const { name, host, systemType } = connection;
    draft.put(id, { type: CONNECTION, data: { name, host, systemType, ...changes } }, draft.profile(OWN_PROFILE_ID));
  }
  setSettings(draft, id, settings);
}

export function removeConnection(draft: Draft, id: string): void {
  const { origin, name } = editable(draft, id, 'deleted');
  if (origin === 'ssh-config') {
    throw new YonderError('denied', `${quoted(name)} comes from your ssh config. Remove it there.`);
  }
  // A host of the ssh config is still there afterwards, so it keeps its filters.
  if (!draft.inventory.connectionList.configHost(id)) {
    for (const pool of privatePoolsOf(draft, id)) {
      removeFiltersIn(draft, pool);
      draft.remove(pool);
    }
    removeReferences(draft, 'connection', id);
  }
  draft.remove(id);
  setSettings(draft, id, {});
}

export function moveConnection(draft: Draft, id: string, profileId: string): void {
  const connection = editable(draft, id, 'moved');
  const profile = draft.activeProfile(profileId);
  if (connection.profile === profileId) return;
  if (isOwnId(id)) {
    const sentence = `${quoted(connection.name)} comes from your ssh config, and stays in your own profile.`;
    throw new YonderError('denied', `${sentence} Add a connection to ${quoted(profile.name)} instead.`);
  }
  const references = draft.inventory.references('connection', id);
  const pools = privatePoolsOf(draft, id);
  const filters = pools.flatMap((pool) => draft.inventory.filterTree.rowsBelow(pool).map((row) => row.id));
  const storedPools = pools.filter((pool) => holderOf(draft.workspace, pool));
  draft.move([id, ...storedPools, ...filters], profile);
  rehome(draft, references);
}
