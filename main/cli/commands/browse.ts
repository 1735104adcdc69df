import type { Command } from 'commander';
import type { FileEntry } from '../../../app/api/types/files';
import { hasCode } from '../../../app/errors';
import { formatOf } from '../../../app/files/archives';
import { sortedByName } from '../../../app/text/natural-order';
import { appearanceOf } from '../../../app/tree/appearance';
import type { Explorer } from '../../../app/tree/explorer';
import type { TreeNode } from '../../../app/tree/nodes';
import { formatBytes, formatMode, formatTime } from '../../../app/tree/properties';
import { parseLocation } from '../../host/locations';
import { type CliRequest, withHost } from '../context';
import { childrenOf, findNode } from '../nodes';

async function entriesAt(request: CliRequest, text: string): Promise<FileEntry[]> {
  const { host, client, signal } = request;
  const { connection, path } = await parseLocation(host, text, request);
  const { files } = host.session(connection).remote(client.ui);
  // An archive is a file, unless a closing slash asks for what is in it.
  const archive = formatOf(text) && (await files.stat(path, { signal }));
  if (archive && archive.type === 'file') return [archive];
  // Most locations are folders, and asking first would cost those a round trip.
  return files.list(path, { signal }).catch(async (error: unknown) => {
    const entry =
      hasCode(error, 'not-a-folder', 'not-found') && (await files.stat(path, { signal }).catch(() => undefined));
    if (!entry || entry.type === 'folder') throw error;
    return [entry];
  });
}

/** In a large folder, most modes, sizes and times repeat. */
function remembering(format: (value: number) => string): (value: number) => string {
  const known = new Map<number, string>();
  return (value) => known.get(value) ?? (known.set(value, format(value)).get(value) as string);
}

function linesOf(entries: FileEntry[]): string[] {
  const [modeOf, sizeOf, timeOf] = [remembering(formatMode), remembering(formatBytes), remembering(formatTime)];
  const ownerWidth = entries.reduce((widest, { owner = '' }) => Math.max(widest, owner.length), 0);
  return entries.map(({ name, type, size, modified, mode, link, owner = '' }) => {
    const [kind, suffix] = link !== undefined ? ['l', ` -> ${link}`] : type === 'folder' ? ['d', '/'] : ['-', ''];
    const amount = type === 'folder' ? '' : sizeOf(size);
    return `${kind}${modeOf(mode)}  ${owner.padEnd(ownerWidth)}  ${amount.padStart(7)}  ${timeOf(modified)}  ${name}${suffix}`;
  });
}

async function list(request: CliRequest, location: string): Promise<void> {
  const entries = sortedByName(await entriesAt(request, location));
  const { client } = request;
  if (client.json) {
    client.print(
      entries.map(({ name, path, type, size, modified, mode, link, broken, owner, group }) => ({
        name,
        path,
        type,
        size,
        modified: new Date(modified).toJSON(),
        mode,
        link,
        broken,
        owner,
        group,
      })),
    );
    return;
  }
  client.print(undefined, linesOf(entries));
}

function typeOf(explorer: Explorer, node: TreeNode): string {
  if (node.kind === 'connection') return explorer.systemTypeOf(node.connection).id;
  if (node.kind === 'filter') return explorer.filterTypeOf(node, explorer.inventory.filter(node.filter) ?? {}).id;
  return node.kind === 'resource' ? node.resource.type : node.subsystem;
}

async function tree(request: CliRequest, path: string | undefined): Promise<void> {
  const nodes = await childrenOf(request, path ? await findNode(request, path) : undefined);
  const { explorer } = request.host;
  const children = nodes.map((node) => {
    const { label, hasChildren } = appearanceOf(explorer, node);
    return {
      label,
      kind: node.kind,
      type: typeOf(explorer, node),
      hasChildren,
      ...(node.kind === 'resource' && { path: node.resource.absoluteName, attributes: node.resource.attributes }),
    };
  });
  const isProcess = (node: TreeNode | undefined): boolean =>
    node?.kind === 'resource' && explorer.configuration(node.subsystem)?.category === 'processes';
  request.client.print(
    children,
    children.map(
      ({ label, hasChildren, path }, index) =>
        `${hasChildren ? '+' : ' '} ${label}${isProcess(nodes[index]) ? ` (${path})` : ''}`,
    ),
  );
}

export function addBrowseCommands(program: Command): void {
  program
    .command('ls')
    .description('list a folder, hidden files included')
    .argument('<location>', 'CONNECTION:PATH, sftp://[user@]host[:port]/path, or a local path')
    .action((location: string, _options, command: Command) => withHost(command, (request) => list(request, location)));
  program
    .command('tree')
    .description("list a node's children")
    .argument('[node]', 'labels joined by /, as in web1/Files/My Home')
    .action((path: string | undefined, _options, command: Command) =>
      withHost(command, (request) => tree(request, path)),
    );
}
