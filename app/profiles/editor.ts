import type { ConfigurationDeclaration } from '../manifest/model';
import { markForeign } from './approvals';
import { resolveConflict } from './editing/conflicts';
import * as connections from './editing/connections';
import { Draft } from './editing/draft';
import * as filters from './editing/filters';
import * as pools from './editing/pools';
import * as profiles from './editing/profiles';
import * as references from './editing/references';
import type { Inventory } from './inventory';
import {
  type ConfigHost,
  type Conflict,
  OWN_PROFILE_ID,
  type Profile,
  type StoredObject,
  type Workspace,
} from './model';
import { FILTER } from './objects';
import { holderOf } from './workspace';

export type { ConnectionFields } from './editing/connections';
export type { FilterFields } from './editing/filters';

/** Changes a draft of the workspace in place. What is not allowed is refused with a `YonderError`. */
export class Editor {
  private readonly draft: Draft;

  constructor(draft: Workspace, configHosts: ConfigHost[], configurations: ConfigurationDeclaration[]) {
    this.draft = new Draft(draft, configHosts, configurations);
  }

  /** Current after each edit. Ask for it again, rather than keep it. */
  get inventory(): Inventory {
    return this.draft.inventory;
  }

  addConnection(fields: connections.ConnectionFields, profileId = OWN_PROFILE_ID): string {
    return connections.addConnection(this.draft, fields, profileId);
  }

  /** An undefined value clears. A host of the ssh config gets a saved override, unless only `offline` changes. */
  updateConnection(id: string, fields: Partial<connections.ConnectionFields>): void {
    connections.updateConnection(this.draft, id, fields);
  }

  /** With its private pools. An edited host of the ssh config goes back to what the config says. */
  removeConnection(id: string): void {
    connections.removeConnection(this.draft, id);
  }

  moveConnection(id: string, profileId: string): void {
    connections.moveConnection(this.draft, id, profileId);
  }

  addPool(fields: pools.PoolFields): string {
    return pools.addPool(this.draft, fields);
  }

  renamePool(id: string, name: string): void {
    pools.renamePool(this.draft, id, name);
  }

  /** With its filters and the references to it. */
  removePool(id: string): void {
    pools.removePool(this.draft, id);
  }

  copyPool(id: string, name: string, profileId: string): string {
    return pools.copyPool(this.draft, id, name, profileId);
  }

  movePool(id: string, profileId: string): void {
    pools.movePool(this.draft, id, profileId);
  }

  setPoolUse(poolId: string, connectionId: string, used: boolean): void {
    references.setPoolUse(this.draft, poolId, connectionId, used);
  }

  reorderPool(connectionId: string, poolId: string, beforePoolId: string | undefined): void {
    references.reorderPool(this.draft, connectionId, poolId, beforePoolId);
  }

  /** `parentId` is a pool or a filter. */
  addFilter(parentId: string, fields: filters.FilterFields): string {
    return filters.addFilter(this.draft, parentId, fields);
  }

  /** Of a locked filter, only `locked` can be changed. */
  updateFilter(id: string, fields: Partial<filters.FilterFields>): void {
    filters.updateFilter(this.draft, id, fields);
  }

  removeFilter(id: string): void {
    filters.removeFilter(this.draft, id);
  }

  /** Without a name, the copy gets a free one. */
  copyFilter(id: string, parentId: string, name?: string): string {
    return filters.copyFilter(this.draft, id, parentId, name);
  }

  moveFilter(id: string, parentId: string, beforeId?: string): void {
    filters.moveFilter(this.draft, id, parentId, beforeId);
  }

  addProfile(name: string, shared?: Profile['shared']): string {
    return profiles.addProfile(this.draft, name, shared);
  }

  renameProfile(id: string, name: string): void {
    profiles.renameProfile(this.draft, id, name);
  }

  /** The folder of a shared profile stays as it is. */
  removeProfile(id: string): void {
    profiles.removeProfile(this.draft, id);
  }

  setProfileActive(id: string, active: boolean): void {
    profiles.setProfileActive(this.draft, id, active);
  }

  setProfileFolder(id: string, shared: Profile['shared']): void {
    profiles.setProfileFolder(this.draft, id, shared);
  }

  resolveConflict(conflict: Conflict, keep: 'ours' | 'theirs' | 'both'): void {
    resolveConflict(this.draft, conflict, keep);
  }

  /**
   * Adds or replaces an object under a fixed id, by default in the profile that has it, or else the own.
   * Its data is checked, but not its name against others, nor what it points to.
   * If it runs a command, it waits for approval.
   */
  putObject(id: string, object: StoredObject, profileId?: string): void {
    const { draft } = this;
    const profile = draft.profile(profileId ?? holderOf(draft.workspace, id)?.id ?? OWN_PROFILE_ID);
    draft.check(id, object, profile);
    const pool = object.type === FILTER ? this.inventory.pool(String(object.data.parent)) : undefined;
    if (pool) draft.materialise(pool);
    draft.put(id, object, profile);
    markForeign(draft.workspace, id, object);
  }

  /** Removes that one object, whatever points to it. */
  removeObject(id: string): void {
    this.draft.remove(id);
  }
}
