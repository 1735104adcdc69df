import type { Choice } from '../../app/api/types/ui';
import { YonderError } from '../../app/errors';
import type { Filter, Pool, Profile } from '../../app/profiles/model';
import type { TreeNode } from '../../app/tree/nodes';
import type { Host } from '../host/host';

function existing<T>(found: T | undefined, noun: string): T {
  if (!found) throw new YonderError('not-found', `That ${noun} no longer exists.`);
  return found;
}

export function poolOf(host: Host, id: string): Pool {
  return existing(host.explorer.inventory.pool(id), 'filter pool');
}

export function filterOf(host: Host, id: string): Filter {
  return existing(host.explorer.inventory.filter(id), 'filter');
}

export function profileOf(host: Host, id: string): Profile {
  return existing(
    host.store.workspace.profiles.find((profile) => profile.id === id),
    'profile',
  );
}

export function ofKind<Kind extends TreeNode['kind']>(
  nodes: readonly TreeNode[],
  ...kinds: Kind[]
): Extract<TreeNode, { kind: Kind }>[] {
  return nodes.filter((node): node is Extract<TreeNode, { kind: Kind }> => kinds.some((kind) => kind === node.kind));
}

/** For an action whose rules let through one node of these kinds. */
export function theOne<Kind extends TreeNode['kind']>(
  nodes: readonly TreeNode[],
  ...kinds: Kind[]
): Extract<TreeNode, { kind: Kind }> {
  return existing(ofKind(nodes, ...kinds)[0], 'object');
}

export function profileChoices(host: Host): Choice[] {
  return host.store.workspace.profiles
    .filter(({ active }) => active)
    .map(({ id, name, shared }) => ({ value: id, label: shared ? `${name} (shared)` : name }));
}
