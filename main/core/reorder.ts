import type { Editor } from '../../app/profiles/editor';
import type { TreeNode } from '../../app/tree/nodes';
import type { CoreContext } from '../host/actions';
import type { Host } from '../host/host';
import { filterOf, theOne } from './lookup';

export type OrderedNode = Extract<TreeNode, { kind: 'pool' | 'filter' }>;

export function idOf(node: OrderedNode): string {
  return node.kind === 'pool' ? node.pool : node.filter;
}

/** The ids of the node and those that it is ordered among. */
export function siblingsOf(host: Host, node: OrderedNode): string[] {
  const { inventory } = host.explorer;
  const siblings =
    node.kind === 'filter'
      ? inventory.filtersIn(filterOf(host, node.filter).parent)
      : inventory.poolsOf(node.connection, host.explorer.familyOf(node)).filter(({ role }) => role === 'named');
  return siblings.map(({ id }) => id);
}

/** Puts `id` among the siblings of `neighbour`: before `before`, or last. */
export function placeAmong(editor: Editor, neighbour: OrderedNode, id: string, before: string | undefined): void {
  if (neighbour.kind === 'pool') editor.reorderPool(neighbour.connection, id, before);
  else editor.moveFilter(id, editor.inventory.filter(neighbour.filter)?.parent ?? '', before);
}

async function step({ host, nodes }: CoreContext, direction: -1 | 1): Promise<void> {
  const node = theOne(nodes, 'pool', 'filter');
  const siblings = siblingsOf(host, node);
  const index = siblings.indexOf(idOf(node));
  if (siblings[index + direction] === undefined) return;
  await host.edit((editor) => placeAmong(editor, node, idOf(node), siblings[index + (direction < 0 ? -1 : 2)]));
}

export const moveUp = (context: CoreContext): Promise<void> => step(context, -1);
export const moveDown = (context: CoreContext): Promise<void> => step(context, 1);
