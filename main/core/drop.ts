import { YonderError } from '../../app/errors';
import { type DropPlace, dropPlaces } from '../../app/tree/drop';
import type { TreeNode } from '../../app/tree/nodes';
import type { CoreContext } from '../host/actions';
import { connectedAdapter } from '../host/listing';
import { ofKind } from './lookup';
import { idOf, placeAmong, siblingsOf } from './reorder';

/** Resources go to their adapter. Filters move; a pool is put in order, or put to use on a subsystem. */
export async function drop(context: CoreContext, target: TreeNode, place: DropPlace): Promise<void> {
  const { host, nodes, client, signal } = context;
  if (target.kind === 'connection' || !dropPlaces(host.explorer, nodes, target).includes(place)) {
    throw new YonderError('invalid', "That can't be dropped there.");
  }
  if (target.kind === 'resource') {
    const dropped = ofKind(nodes, 'resource').map(({ resource }) => resource);
    await (await connectedAdapter(host, target, context)).drop?.(target.resource, dropped, { ui: client.ui, signal });
    host.publish(target, { kind: 'changed', absoluteName: target.resource.absoluteName });
    return;
  }
  const moved = ofKind(nodes, 'pool', 'filter');
  await host.edit((editor) => {
    for (const node of moved) if (node.kind === 'pool') editor.setPoolUse(node.pool, target.connection, true);
    if (target.kind === 'subsystem') return;
    const ids = moved.map(idOf);
    const staying = siblingsOf(host, target).filter((id) => !ids.includes(id));
    const before = staying[staying.indexOf(idOf(target)) + (place === 'after' ? 1 : 0)];
    for (const id of ids) {
      if (place === 'into') editor.moveFilter(id, idOf(target));
      else placeAmong(editor, target, id, before);
    }
  });
  const [first] = moved;
  if (first) client.reveal({ ...first, connection: target.connection, subsystem: target.subsystem });
}
