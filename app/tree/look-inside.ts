// What to ask of hosts for the object state `contains`.
import type { Contained } from '../menus/model';
import { neededPaths } from '../menus/needed-paths';
import type { Explorer } from './explorer';
import { contributionsOf, environmentOf, subjectsOf } from './menu';
import { nodeId, type TreeNode } from './nodes';

const MOST_SELECTED = 16;

export interface Lookup {
  connection: string;
  folder: string;
  paths: string[];
}

function isConnected(explorer: Explorer, node: TreeNode): boolean {
  return (
    node.kind === 'resource' &&
    explorer.filesOf(node.connection)?.subsystem === node.subsystem &&
    explorer.linkOf(node).status === 'connected'
  );
}

const unlessEmpty = (lookups: Lookup[]): Lookup[] => (lookups.some(({ paths }) => paths.length > 0) ? lookups : []);

/** One for each node, or none if there is nothing to ask. Only hosts that are connected are asked. */
export function lookupsFor(
  explorer: Explorer,
  nodes: readonly TreeNode[],
  contributions = contributionsOf(explorer),
): Lookup[] {
  if (nodes.length > MOST_SELECTED) return [];
  const subjects = subjectsOf(explorer, withContained(nodes, []));
  const needed = neededPaths(contributions, subjects, environmentOf(explorer));
  return unlessEmpty(
    nodes.map((node, index) => ({
      connection: node.connection,
      folder: nodeId(node),
      paths: (isConnected(explorer, node) && needed[index]) || [],
    })),
  );
}

/** For a right-click. A stat may start sudo, and in a plug-in's protocol it may log in once more, as FTP does. */
export function quietLookupsFor(explorer: Explorer, nodes: readonly TreeNode[]): Lookup[] {
  const isQuiet = (connection: string): boolean =>
    !explorer.browsesAsRoot(connection) &&
    explorer.isBuiltin(explorer.configuration(explorer.filesOf(connection)?.subsystem ?? '')?.pluginId ?? '');
  return unlessEmpty(lookupsFor(explorer, nodes).map((one) => (isQuiet(one.connection) ? one : { ...one, paths: [] })));
}

/** `answers` are in the order of the nodes, and replace what those had. */
export function withContained(nodes: readonly TreeNode[], answers: readonly Contained[]): TreeNode[] {
  return nodes.map((node, index) =>
    node.kind === 'resource' && node.contains !== answers[index] ? { ...node, contains: answers[index] } : node,
  );
}
