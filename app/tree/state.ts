import type { Json } from '../api/types/common';
import type { ResourceAdapter } from '../api/types/resources';
import type { Catalog } from '../manifest/catalog';
import type { Contribution } from '../menus/model';
import type { ConfigHost, Connection, Workspace } from '../profiles/model';

export interface LinkState {
  status: 'disconnected' | 'connecting' | 'connected' | 'reconnecting' | 'failed';
  /** Why it is `failed` or `reconnecting`. */
  reason?: string;
}

export interface AdapterDescription
  extends Pick<
    ResourceAdapter,
    'displayType' | 'typeCategory' | 'icon' | 'properties' | 'canDrag' | 'accepts' | 'refreshSeconds'
  > {
  /** They are object states too. */
  states: { canRename: boolean; canDelete: boolean; canMakeFilter: boolean };
}

/** What a subsystem's code offers, as data. It is known once that code has been used. */
export interface SubsystemDescription {
  adapters: Record<string, AdapterDescription>;
  canLocate: boolean;
  /** The actions of the subsystem and its adapters. */
  contributions: Contribution[];
}

export interface PendingApproval {
  id: string;
  type: string;
  profile: string;
  data: Record<string, Json>;
}

/** All that views and menus are computed from. Each part is replaced whole when it changes. */
export interface HostState {
  catalog: Catalog;
  workspace: Workspace;
  configHosts: ConfigHost[];
  /** Connections that were named as `user@host`, and last for this run. */
  adHocConnections: Connection[];
  /** By connection id, then by the id of the subsystem configuration. */
  links: Record<string, Record<string, LinkState>>;
  /** By connection id: how Browse as Root was switched in this run. It wins over the connection's `asRoot`. */
  rootSwitches?: Record<string, boolean>;
  /** By the id of the subsystem configuration. */
  descriptions: Record<string, SubsystemDescription>;
  /** By the id of a shared profile. */
  sharing: Record<string, { syncedAt?: number; problems: string[] }>;
  pendingApprovals: PendingApproval[];
  /** With the store and the ssh config. */
  problems: string[];
  systemProperties: Record<string, string>;
}
