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

export async function findNode(request: CliRequest, path: string): Promise<TreeNode> {
  const { host } = request;
  const labels = splitNodePath(path);
  if (labels[0] === undefined) throw new YonderError('usage', 'A node starts with the name of a connection.');
  let node: TreeNode = { kind: 'connection', connection: await findConnection(host, labels[0]) };
  for (const [depth, label] of labels.slice(1).entries()) {
    const isMeant = (child: TreeNode): boolean => labelOf(host.explorer, child) === label;
    // A nested filter is found without asking the host.
    const child: TreeNode | undefined =
      host.explorer.childrenOf(node, false).find(isMeant) ?? (await childrenOf(request, node)).find(isMeant);
    if (!child)
      throw new YonderError(
        'not-found',
        `There is no ${quoted(label)} under ${quoted(joinNodePath(labels.slice(0, depth + 1)))}.`,
      );
    node = child;
  }
  return node;
}

export async function findLocation(request: CliRequest, text: string): Promise<TreeNode> {
  const location = await parseLocation(request.host, text);
  return resourceNode(location, await locate(request.host, location, location.path, request));
}
