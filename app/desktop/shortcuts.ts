import { nodeId, type TreeNode } from '../tree/nodes';

export const MOST_SHORTCUTS = 500;

/** The same wherever the node shows. */
export function shortcutKey(node: TreeNode): string {
  return JSON.stringify([node.connection, node.kind === 'connection' ? '' : node.subsystem, node.kind, nodeId(node)]);
}
