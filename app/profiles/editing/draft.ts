import { YonderError } from '../../errors';
import type { ConfigurationDeclaration } from '../../manifest/model';
import { quoted } from '../../text/printable';
import { isOwnId, newId } from '../ids';
import { Inventory } from '../inventory';
import { copyJson, isRecord } from '../json';
import {
  type ConfigHost,
  type Connection,
  type Filter,
  OWN_PROFILE_ID,
  type Pool,
  type Profile,
  type StoredObject,
  type Workspace,
} from '../model';
import { LONGEST_NAME, nameProblem } from '../names';
import { describeObject, FILTER, FILTER_POOL, objectProblem, sizeProblem } from '../objects';
import { holderOf } from '../workspace';

function found<T>(value: T | undefined, kind: string, id: string): T {
  if (value === undefined) throw new YonderError('not-found', `The ${kind} ${quoted(id)} no longer exists.`);
  return value;
}

/** The name as it is stored. `rivals` are those that may have it already. */
export function checkedName(name: string, rivals: string[]): string {
  const problem = nameProblem(name, rivals);
  if (problem) throw new YonderError(nameProblem(name, []) ? 'invalid' : 'exists', problem);
  return name.trim();
}

/** A workspace under edit. Every write goes through here, so that the inventory follows it. */
export class Draft {
  inventory: Inventory;
  /** The highest order given out, by parent or connection. */
  private readonly lastOrders = new Map<string, number>();

  constructor(
    readonly workspace: Workspace,
    private readonly configHosts: ConfigHost[],
    private readonly configurations: ConfigurationDeclaration[],
  ) {
    this.inventory = new Inventory(workspace, configHosts, configurations);
  }

  /** After a change to a profile itself. */
  reread(): void {
    this.inventory = new Inventory(this.workspace, this.configHosts, this.configurations);
    this.lastOrders.clear();
  }

  profile(id: string): Profile {
    const profile = this.workspace.profiles.find((candidate) => candidate.id === id);
    return found(profile, 'profile', id);
  }

  activeProfile(id: string): Profile {
    const profile = this.profile(id);
    if (profile.active) return profile;
    throw new YonderError('invalid', `The profile ${quoted(profile.name)} is not active. Activate it first.`);
  }

  connection(id: string): Connection {
    return found(this.inventory.connection(id), 'connection', id);
  }

  pool(id: string): Pool {
    return found(this.inventory.pool(id), 'filter pool', id);
  }

  filter(id: string): Filter {
    return found(this.inventory.filter(id), 'filter', id);
  }

  object(id: string): StoredObject {
    return found(holderOf(this.workspace, id)?.objects[id], 'object', id);
  }

  /** The object as it would be stored: a copy without undefined values. Throws if the profile can't hold it. */
  check(id: string, object: { type: string; data: object }, profile: Profile): StoredObject {
    const { type, data } = object;
    if (typeof type !== 'string' || type === '' || !isRecord(data)) {
      throw new YonderError('invalid', 'An object of a profile needs a type, and a JSON object as its data.');
    }
    const excess = sizeProblem(object);
    const stored = (excess ? object : copyJson(object)) as StoredObject;
    const problem = excess ?? objectProblem(id, stored, profile);
    if (!problem) return stored;
    const sentence = `The ${describeObject(id, stored)} cannot be saved: ${problem}.`;
    throw new YonderError(excess ? 'too-large' : 'invalid', sentence);
  }

  /** Adds or replaces it, and takes it out of any other profile. */
  put(id: string, object: { type: string; data: object }, profile: Profile): void {
    const stored = this.check(id, object, profile);
    const holder = holderOf(this.workspace, id);
    if (holder && holder !== profile) this.takeOut(id);
    profile.objects[id] = stored;
    this.inventory.refresh(id);
    const { parent, connection, order } = stored.data;
    const list = String(parent ?? connection);
    const last = this.lastOrders.get(list);
    if (last !== undefined && typeof order === 'number' && order > last) this.lastOrders.set(list, order);
  }

  /** Keeps the keys that `changes` doesn't name. An undefined value clears. */
  patch(id: string, changes: object, profile?: Profile): void {
    const object = this.object(id);
    const target = profile ?? found(holderOf(this.workspace, id), 'object', id);
    this.put(id, { ...object, data: { ...object.data, ...changes } }, target);
  }

  /**
   * Moves objects, given parents first. One whose id only the own profile can hold, such as a default filter,
   * gets a new id. Returns those by their old ids.
   */
  move(ids: string[], profile: Profile): Map<string, string> {
    const renamed = new Map<string, string>();
    for (const id of ids) {
      const object = this.object(id);
      const data = { ...object.data };
      for (const key of ['parent', 'pool']) {
        const target = renamed.get(String(data[key]));
        if (target) data[key] = target;
      }
      if (profile.id !== OWN_PROFILE_ID && isOwnId(id)) renamed.set(id, newId());
      this.put(renamed.get(id) ?? id, { ...object, data }, profile);
    }
    for (const id of renamed.keys()) this.remove(id);
    return renamed;
  }

  remove(id: string): void {
    this.takeOut(id);
    delete this.workspace.approvals[id];
    this.inventory.refresh(id);
  }

  private takeOut(id: string): void {
    delete holderOf(this.workspace, id)?.objects[id];
    this.workspace.conflicts = this.workspace.conflicts.filter(({ ours, theirs }) => ours !== id && theirs !== id);
  }

  /** Stores a pool that is still virtual, with its default filters. */
  materialise({ id, name, family, profile: profileId }: Pool): void {
    if (holderOf(this.workspace, id)) return;
    const profile = this.profile(profileId);
    const defaults = this.inventory.filterTree.rowsIn(id).filter(({ virtual }) => virtual);
    this.put(id, { type: FILTER_POOL, data: { name: name.slice(0, LONGEST_NAME), family } }, profile);
    for (const row of defaults) this.put(row.id, { type: FILTER, data: row.data }, profile);
  }

  /**
   * The order that puts something before `beforeId` in a list, or else last. The others keep theirs,
   * unless there is no number left between two of them.
   */
  orderIn(list: string, others: () => { id: string; data: { order?: number } }[], beforeId?: string): number {
    if (beforeId === undefined) {
      const last = this.lastOrders.get(list) ?? others().pop()?.data.order ?? 0;
      this.lastOrders.set(list, last);
      if (last + 1 > last) return Math.floor(last) + 1;
    }
    const rows = others();
    const position = beforeId === undefined ? rows.length : rows.findIndex(({ id }) => id === beforeId);
    if (position < 0) throw new YonderError('not-found', 'What it was to stand before is no longer there.');
    const next = rows[position]?.data.order ?? 0;
    const previous = position === 0 ? next - 2 : (rows[position - 1]?.data.order ?? 0);
    const middle = (previous + next) / 2;
    if (position < rows.length && previous < middle && middle < next) return middle;
    this.lastOrders.delete(list);
    for (const [index, { id }] of rows.entries()) this.patch(id, { order: index + 1 });
    return position + 0.5;
  }
}
