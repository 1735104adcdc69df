import type { Resource } from '../../app/api/types/resources';
import { YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import { labelOf } from '../../app/tree/appearance';
import { joinNodePath, splitNodePath } from '../../app/tree/node-path';
import { isListed, resourceNode, type TreeNode } from '../../app/tree/nodes';
import { inTreeOrder } from '../../app/tree/order';
import { listChildren, locate } from '../host/listing';
import { findConnection, parseLocation } from '../host/locations';
import type { CliRequest } from './context';

const MOST_NAMED = 10;

/** Hidden resources too. Pools are left out. */
export async function childrenOf(request: CliRequest, node: TreeNode | undefined): Promise<TreeNode[]> {
  const { host, client } = request;
  const stored = host.explorer.childrenOf(node, false);
  if (!node || !isListed(node)) return stored;
  const batches: Resource[][] = [];
  await listChildren(
    host,
    node,
    request,
    (part) => void (typeof part === 'string' ? client.say(part, 'warning') : batches.push(part)),
  );
  return [...stored, ...inTreeOrder(batches.flat()).map((resource) => resourceNode(node, resource))];
}

/** What tells a node from another of its label. */
function distinction({ host: { explorer } }: CliRequest, node: TreeNode): string {
  if (node.kind === 'resource') return quoted(node.resource.absoluteName);
  if (node.kind !== 'filter') return quoted(node.kind === 'connection' ? node.connection : node.subsystem);
  const { inventory } = explorer;
  return `the filter in the pool ${quoted(inventory.pool(inventory.filter(node.filter)?.pool ?? '')?.name ?? '')}`;
}

export async function findNode(request: CliRequest, path: string): Promise<TreeNode> {
  const { host } = request;
  const labels = splitNodePath(path);
  if (labels[0] === undefined) throw new YonderError('usage', 'A node starts with the name of a connection.');
  let node: TreeNode = { kind: 'connection', connection: await findConnection(host, labels[0]) };
  for (const [depth, label] of labels.slice(1).entries()) {
    const isMeant = (child: TreeNode): boolean => labelOf(host.explorer, child) === label;
    // A nested filter is found without asking the host.
    const stored: TreeNode[] = host.explorer.childrenOf(node, false).filter(isMeant);
    const children: TreeNode[] = stored.length > 0 ? stored : await childrenOf(request, node);
    // An absolute name, such as a pid, tells apart those of one label. It wins, as a process can take any name.
    const exact = children.filter((child) => child.kind === 'resource' && child.resource.absoluteName === label);
    const found: TreeNode[] = exact.length > 0 ? exact : children.filter(isMeant);
    const what = `${quoted(label)} under ${quoted(joinNodePath(labels.slice(0, depth + 1)))}`;
    const [child] = found;
    if (!child) throw new YonderError('not-found', `There is no ${what}.`);
    if (found.length > 1) {
      const names = found.slice(0, MOST_NAMED).map((one) => distinction(request, one));
      const more = found.length > MOST_NAMED ? `, and ${found.length - MOST_NAMED} more` : '';
      throw new YonderError('conflict', `There is more than one ${what}: ${names.join(', ')}${more}.`);
    }
    node = child;
  }
  return node;
}

export async function findLocation(request: CliRequest, text: string): Promise<TreeNode> {
  const location = await parseLocation(request.host, text, request);
  return resourceNode(location, await locate(request.host, location, location.path, request));
}
