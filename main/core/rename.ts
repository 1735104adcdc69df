import type { NameVerdict } from '../../app/api/types/names';
import { checked, resourceSchema } from '../../app/contract/schemas';
import { YonderError } from '../../app/errors';
import { joinPath, parentPath } from '../../app/files/paths';
import { nameProblem } from '../../app/profiles/names';
import { quoted } from '../../app/text/printable';
import { appearanceOf } from '../../app/tree/appearance';
import type { ResourceNode, TreeNode } from '../../app/tree/nodes';
import type { CoreContext, HostRequest } from '../host/actions';
import type { Host } from '../host/host';
import { connectedAdapter } from '../host/listing';
import { judgeName, nameFeedback, refusedFor } from '../host/name-validators';
import { filterOf, poolOf, theOne } from './lookup';

/** How one object is renamed. */
export interface Renaming {
  noun: string;
  name: string;
  problemWith(name: string): Promise<string | undefined>;
  /** What plug-ins say about a name that has no problem. */
  judge?(name: string): Promise<NameVerdict | undefined>;
  apply(name: string, signal: AbortSignal): Promise<unknown>;
}

export function storedRenaming(
  noun: string,
  self: { id: string; name: string },
  siblings: readonly { id: string; name: string }[],
  apply: (name: string) => Promise<unknown>,
): Renaming {
  const taken = siblings.filter(({ id }) => id !== self.id).map(({ name }) => name);
  return {
    noun,
    name: self.name,
    problemWith: async (name) => nameProblem(name.trim(), taken),
    apply: (name) => apply(name.trim()),
  };
}

export function poolRenaming(host: Host, id: string): Renaming {
  const pool = poolOf(host, id);
  const siblings = host.explorer.inventory.pools.filter(
    ({ profile, family, role }) => profile === pool.profile && family === pool.family && role !== 'private',
  );
  return storedRenaming('Filter Pool', pool, siblings, (name) => host.edit((editor) => editor.renamePool(id, name)));
}

async function resourceRenaming(request: HostRequest, node: ResourceNode): Promise<Renaming> {
  const {
    host,
    client: { ui },
  } = request;
  const { resource } = node;
  const adapter = await connectedAdapter(host, node, request);
  if (!adapter.rename) throw new YonderError('unsupported', `${quoted(resource.name)} can't be renamed.`);
  const { caseSensitive } = host.explorer.systemTypeOf(node.connection);
  const fold = (name: string): string => (caseSensitive ? name : name.toLowerCase());
  const inUse = (await adapter.namesInUse?.(resource, { ui, signal: request.signal })) ?? [];
  const taken = new Set(inUse.filter((name) => name !== resource.name).map(fold));
  return {
    noun: appearanceOf(host.explorer, node).displayType,
    name: resource.name,
    async problemWith(name) {
      if (name === '') return 'A name is needed.';
      if (taken.has(fold(name))) return `The name ${quoted(name)} is in use.`;
      return (await adapter.validateName?.(name, resource)) || undefined;
    },
    async judge(name) {
      const { type, absoluteName: formerPath } = resource;
      const isFile = host.explorer.filesOf(node.connection)?.subsystem === node.subsystem;
      if (!isFile || (type !== 'file' && type !== 'folder') || name === resource.name) return undefined;
      const path = joinPath(parentPath(formerPath), name);
      return judgeName(request, { connection: node.connection, path, type, formerPath });
    },
    async apply(name, signal) {
      const renamed = checked(
        resourceSchema,
        await adapter.rename?.(resource, name, { ui, signal }),
        'What rename returned',
      );
      host.publish(node, { kind: 'renamed', absoluteName: resource.absoluteName, resource: renamed });
    },
  };
}

export async function renamingOf(request: HostRequest, node: TreeNode): Promise<Renaming> {
  const { host } = request;
  const { inventory } = host.explorer;
  switch (node.kind) {
    case 'connection':
      return storedRenaming('Connection', host.connection(node.connection), inventory.connections, (name) =>
        host.edit((editor) => editor.updateConnection(node.connection, { name })),
      );
    case 'subsystem':
      throw new YonderError('unsupported', "A subsystem can't be renamed.");
    case 'pool':
      return poolRenaming(host, node.pool);
    case 'filter': {
      const filter = filterOf(host, node.filter);
      return storedRenaming('Filter', filter, inventory.filtersIn(filter.parent), (name) =>
        host.edit((editor) => editor.updateFilter(filter.id, { name })),
      );
    }
    case 'resource':
      return resourceRenaming(request, node);
  }
}

export async function verdictOn(renaming: Renaming, name: string): Promise<NameVerdict | undefined> {
  return refusedFor(await renaming.problemWith(name)) ?? renaming.judge?.(name);
}

export async function askNewName({ client, signal }: HostRequest, renaming: Renaming): Promise<void> {
  const dot = renaming.name.lastIndexOf('.');
  const selectionEnd = renaming.noun === 'File' && dot > 0 ? dot : undefined;
  await client.ui.form(
    {
      title: `Rename ${renaming.noun}`,
      fields: [{ id: 'name', type: 'text', label: 'Name', value: renaming.name, selectionEnd }],
      submitLabel: 'Rename',
      validate: async ({ name }) => nameFeedback(await verdictOn(renaming, String(name))),
      async submit({ name }, options) {
        if (name !== renaming.name) await renaming.apply(String(name), options.signal);
      },
    },
    { signal },
  );
}

export async function rename(context: CoreContext): Promise<void> {
  await askNewName(
    context,
    await renamingOf(context, theOne(context.nodes, 'connection', 'pool', 'filter', 'resource')),
  );
}
