import { isRootPath, isWithin } from '../files/paths';
import type { Explorer } from './explorer';
import { folderOf, isFileNode } from './files';
import { nodeId, type TreeNode } from './nodes';

export type DropPlace = 'before' | 'into' | 'after';

export function canDrag(explorer: Explorer, node: TreeNode): boolean {
  if (isFileNode(explorer, node)) return !isRootPath(node.resource.absoluteName);
  if (node.kind === 'resource') return explorer.adapterOf(node)?.canDrag === true;
  return node.kind === 'filter' || (node.kind === 'pool' && explorer.inventory.pool(node.pool)?.role === 'named');
}

function isNestedIn(explorer: Explorer, inner: string, outer: string): boolean {
  const parent = explorer.inventory.filter(inner)?.parent;
  return inner === outer || (parent !== undefined && isNestedIn(explorer, parent, outer));
}

function placesFor(explorer: Explorer, node: TreeNode, target: TreeNode): DropPlace[] {
  if (node.kind === 'connection' || target.kind === 'connection' || !canDrag(explorer, node)) return [];
  if (isFileNode(explorer, node)) {
    const folder = folderOf(explorer, target);
    const isOntoItself =
      node.connection === target.connection && folder !== undefined && isWithin(folder, node.resource.absoluteName);
    return folder === undefined || isOntoItself ? [] : ['into'];
  }
  if (node.kind === 'resource') {
    const isSameSubsystem = node.connection === target.connection && node.subsystem === target.subsystem;
    const takes = target.kind === 'resource' && explorer.adapterOf(target)?.accepts?.includes(node.resource.type);
    return isSameSubsystem && takes && nodeId(node) !== nodeId(target) ? ['into'] : [];
  }
  if (explorer.familyOf(node) !== explorer.familyOf(target)) return [];
  if (node.kind === 'pool') {
    if (target.kind === 'subsystem') return ['into'];
    return target.kind === 'pool' && target.pool !== node.pool && canDrag(explorer, target) ? ['before', 'after'] : [];
  }
  if (target.kind === 'pool') return ['into'];
  if (node.kind !== 'filter' || target.kind !== 'filter' || isNestedIn(explorer, target.filter, node.filter)) return [];
  return explorer.inventory.filter(target.filter)?.locked ? ['before', 'after'] : ['before', 'into', 'after'];
}

/** Where all of `nodes` may be dropped, relative to `target`. */
export function dropPlaces(explorer: Explorer, nodes: readonly TreeNode[], target: TreeNode): DropPlace[] {
  const [first = [], ...rest] = nodes.map((node) => placesFor(explorer, node, target));
  return first.filter((place) => rest.every((places) => places.includes(place)));
}
