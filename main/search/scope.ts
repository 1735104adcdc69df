import type { SearchScope } from '../../app/contract/search';
import { YonderError } from '../../app/errors';
import { formatOf } from '../../app/files/archives';
import type { FileFilter } from '../../app/filters/file-filter';
import { compileFileFilter } from '../../app/filters/match';
import { parseFileFilter } from '../../app/filters/parse';
import type { Explorer } from '../../app/tree/explorer';
import type { FilterNode, TreeNode } from '../../app/tree/nodes';
import { systemOf } from '../connectors/files/plugin-system';
import { unlessRefused } from '../connectors/files/refusal';
import type { Request } from '../host/client';
import type { Host } from '../host/host';
import { listChildren } from '../host/listing';
import { Resolver } from '../subsystems/files/resolver';
import type { Site } from './site';
import { absolutePath } from './walk';

/** A file or folder, as typed. */
export interface Root {
  path: string;
  filter?: FileFilter;
  /** An archive that was chosen itself stands for its entries. */
  isArchive?: boolean;
}

/** `implied` if it stands in what was chosen. Such a filter does not start a search of the whole machine. */
export type Source = { connection: string } & ({ path: string } | { node: FilterNode; implied: boolean });

function sourcesIn(explorer: Explorer, node: TreeNode, implied: boolean): Source[] {
  const { connection } = node;
  if (node.kind !== 'connection' && node.subsystem !== explorer.filesOf(connection)?.subsystem) return [];
  if (node.kind === 'resource') return [{ connection, path: node.resource.absoluteName }];
  const below = explorer.childrenOf(node, false).flatMap((child) => sourcesIn(explorer, child, true));
  return node.kind === 'filter' ? [{ connection, node, implied }, ...below] : below;
}

function sourcesOf(explorer: Explorer, item: SearchScope[number]): Source[] {
  if (item.kind === 'path') return [item];
  if (item.kind !== 'poolEverywhere') return sourcesIn(explorer, item, false);
  return explorer.inventory.usersOf(item.pool).flatMap(({ id }) => {
    const address = explorer.filesOf(id);
    const isOfFiles = address && explorer.familyOf(address) === explorer.inventory.pool(item.pool)?.family;
    return isOfFiles ? sourcesIn(explorer, { ...address, kind: 'pool', pool: item.pool }, true) : [];
  });
}

/** By the id of the connection. */
export function sourcesByHost(explorer: Explorer, scope: SearchScope): Map<string, Source[]> {
  const byHost = new Map<string, Source[]>();
  for (const source of scope.flatMap((item) => sourcesOf(explorer, item))) {
    byHost.set(source.connection, [...(byHost.get(source.connection) ?? []), source]);
  }
  if (byHost.size > 0) return byHost;
  throw new YonderError('invalid', 'There are no files to search there. Choose a folder, or a filter of Files.');
}

async function rootsOfString(site: Site, text: string, implied: boolean): Promise<Root[]> {
  const { provider, caseSensitive, signal } = site;
  const { filter, folder, file } = await new Resolver(provider, caseSensitive).targetOf(parseFileFilter(text), signal);
  if (file) {
    const { shows } = compileFileFilter({ ...filter, pattern: '*' }, caseSensitive, Date.now());
    return shows(file) ? [{ path: file.path }] : [];
  }
  if (folder) return [{ path: folder, filter }];
  if (implied && !filter.deep) return [];
  return (await provider.roots({ signal })).map(({ path }) => ({ path, filter }));
}

async function chosenRoot(site: Site, typed: string): Promise<Root> {
  const { provider, signal } = site;
  if (!formatOf(typed.replace(/\/+$/, ''))) return { path: typed };
  const found = await unlessRefused((await systemOf(provider, signal)).stat(await absolutePath(site, typed)));
  return { path: typed, isArchive: found?.kind === 'file' };
}

export async function rootsOf(host: Host, site: Site, source: Source, { client }: Request): Promise<Root[]> {
  if ('path' in source) return [await chosenRoot(site, source.path)];
  const { node, implied } = source;
  const filter = host.explorer.inventory.filter(node.filter);
  if (!filter) throw new YonderError('not-found', 'That filter no longer exists.');
  const roots: Root[] = [];
  if (!host.explorer.isBuiltin(host.explorer.configuration(node.subsystem)?.pluginId ?? '')) {
    // Only the plug-in can read its filter strings.
    await listChildren(host, node, { client, signal: site.signal }, (part) => {
      if (typeof part === 'string') site.report(new YonderError('failed', part), filter.name);
      else roots.push(...part.map(({ absoluteName }) => ({ path: absoluteName })));
    });
  } else if (!filter.prompting) {
    const add = async (text: string): Promise<unknown> => roots.push(...(await rootsOfString(site, text, implied)));
    await Promise.all(filter.strings.map((text) => site.attempt(text, () => add(text))));
  }
  return roots;
}
