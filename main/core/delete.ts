import type { Fact } from '../../app/api/types/ui';
import { counted, printable, quoted } from '../../app/text/printable';
import { labelOf } from '../../app/tree/appearance';
import { nodeId, type ResourceNode } from '../../app/tree/nodes';
import type { CoreContext, HostRequest } from '../host/actions';
import { connectedAdapter } from '../host/listing';
import { ofKind, poolOf } from './lookup';

const NAMES_SHOWN = 12;

export function listNames(names: readonly string[]): string {
  const shown = names.slice(0, NAMES_SHOWN).map(printable).join(', ');
  return names.length > NAMES_SHOWN ? `${shown} and ${names.length - NAMES_SHOWN} more` : shown;
}

function nameOrCount(names: readonly string[]): string {
  return names.length === 1 ? quoted(names[0] ?? '') : counted(names.length, 'item');
}

interface Stored {
  connections?: string[];
  pools?: string[];
  filters?: string[];
}

/** Asks first where other hosts or a login's settings are at stake. A filter just goes, with Undo. */
export async function deleteStored(
  { host, client, signal }: HostRequest,
  { connections = [], pools = [], filters = [] }: Stored,
): Promise<void> {
  const { inventory } = host.explorer;
  const names = [
    ...connections.map((id) => host.connection(id).name),
    ...pools.map((id) => poolOf(host, id).name),
    ...filters.map((id) => inventory.filter(id)?.name ?? ''),
  ];
  const facts = pools.map((id): Fact => {
    const users = inventory.usersOf(id).map(({ name }) => name);
    const use = users.length > 0 ? `used by ${listNames(users)}` : 'used by no connection';
    return { label: poolOf(host, id).name, value: `${counted(inventory.filtersIn(id).length, 'filter')}, ${use}` };
  });
  if (connections.length + pools.length > 0) {
    const message =
      connections.length > 0
        ? 'Its settings and its own filters go. Nothing on the host changes.'
        : 'Its filters go from every connection that uses it.';
    const question = { title: `Delete ${nameOrCount(names)}?`, message, facts, submitLabel: 'Delete', danger: true };
    if (!(await client.ui.confirm(question, { signal }))) return;
  }
  const { undo } = await host.edit((editor) => {
    // A filter may have gone already, with the one that it is nested in.
    for (const id of filters) if (editor.inventory.filter(id)) editor.removeFilter(id);
    for (const id of pools) editor.removePool(id);
    for (const id of connections) editor.removeConnection(id);
  });
  client.offerUndo(`Deleted ${nameOrCount(names)}.`, undo);
}

async function deleteResources(request: HostRequest, nodes: ResourceNode[]): Promise<void> {
  const {
    host,
    client: { ui },
    signal,
  } = request;
  const names = nodes.map((node) => labelOf(host.explorer, node));
  const warnings = new Set<string | undefined>();
  for (const node of nodes) warnings.add((await connectedAdapter(host, node, request)).deleteWarning);
  const message = [names.length > 1 && `${listNames(names)}.`, ...warnings, "This can't be undone."]
    .filter(Boolean)
    .join(' ');
  if (
    !(await ui.confirm(
      { title: `Delete ${nameOrCount(names)}?`, message, submitLabel: 'Delete', danger: true },
      { signal },
    ))
  )
    return;
  for (const node of nodes) {
    await (await connectedAdapter(host, node, request)).delete?.(node.resource, { ui, signal });
    host.publish(node, { kind: 'deleted', absoluteName: node.resource.absoluteName });
  }
}

export async function deleteNodes(context: CoreContext): Promise<void> {
  const { nodes } = context;
  // One object may be selected in several places.
  const distinct = new Map(
    ofKind(nodes, 'resource').map((node) => [`${node.connection}\0${node.subsystem}\0${nodeId(node)}`, node]),
  );
  if (distinct.size > 0) await deleteResources(context, [...distinct.values()]);
  if (nodes.every(({ kind }) => kind === 'resource')) return;
  await deleteStored(context, {
    connections: ofKind(nodes, 'connection').map(({ connection }) => connection),
    pools: [...new Set(ofKind(nodes, 'pool').map(({ pool }) => pool))],
    filters: [...new Set(ofKind(nodes, 'filter').map(({ filter }) => filter))],
  });
}
