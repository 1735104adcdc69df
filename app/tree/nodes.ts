import type { Resource } from '../api/types/resources';
import type { Contained } from '../menus/model';

/** Ids: of the connection, and of the subsystem configuration. */
export interface SubsystemAddress {
  connection: string;
  subsystem: string;
}

export interface Location extends SubsystemAddress {
  /** As typed. */
  path: string;
}

/** `contains` is what was found in a folder for one menu. */
export type ResourceNode = { kind: 'resource'; resource: Resource; contains?: Contained } & SubsystemAddress;
export type FilterNode = { kind: 'filter'; filter: string } & SubsystemAddress;

/** Anything that the tree shows, as plain data. The host keeps no nodes: it is sent the one that is meant. */
export type TreeNode =
  | { kind: 'connection'; connection: string }
  | ({ kind: 'subsystem' } & SubsystemAddress)
  | ({ kind: 'pool'; pool: string } & SubsystemAddress)
  | FilterNode
  | ResourceNode;

/** A node whose children come from its host. */
export type ListedNode = FilterNode | ResourceNode;

export function isListed(node: TreeNode): node is ListedNode {
  return node.kind === 'filter' || node.kind === 'resource';
}

export function addressOf({ connection, subsystem }: SubsystemAddress): SubsystemAddress {
  return { connection, subsystem };
}

export function resourceNode({ connection, subsystem }: SubsystemAddress, resource: Resource): ResourceNode {
  return { kind: 'resource', connection, subsystem, resource };
}

/** Tells a node from its siblings. */
export function nodeId(node: TreeNode): string {
  switch (node.kind) {
    case 'connection':
      return node.connection;
    case 'subsystem':
      return node.subsystem;
    case 'pool':
      return `pool:${node.pool}`;
    case 'filter':
      return `filter:${node.filter}`;
    case 'resource':
      return node.resource.absoluteName;
  }
}
