import type { Listing, Resource, ResourceAdapter, Subsystem } from '../../../app/api';
import { archiveNamesAbove, formatOf } from '../../../app/files/archives';
import { withArchives } from '../../archives/with-archives';
import { Resolver } from './resolver';

/** What is no resource passes, for the host to report. */
function expandable(resource: Resource): Resource {
  const isArchive = resource?.type === 'file' && formatOf(String(resource.absoluteName)) !== undefined;
  return isArchive ? { icon: 'archive', ...resource, hasChildren: true } : resource;
}

async function* withExpandable(listing: Listing): AsyncGenerator<Resource[] | string> {
  const source = await listing;
  for await (const part of source && Symbol.asyncIterator in source ? source : [source])
    yield Array.isArray(part) ? part.map(expandable) : part;
}

/** Lets archives expand in a plug-in's own subsystem, if it has a provider and the types `file` and `folder`. */
export function withArchiveNodes(subsystem: Subsystem, caseSensitive: boolean): Subsystem {
  const { files, adapters, locate } = subsystem;
  const { file, folder } = adapters;
  if (!files || !file || !folder || file.children) return subsystem;
  const resolver = new Resolver(withArchives(files), caseSensitive);
  const entries: NonNullable<ResourceAdapter['children']> = (parent, { signal }) =>
    resolver.children({ ...parent, scope: undefined }, signal);
  const children: typeof entries = (parent, context) =>
    parent.attributes?.virtual ? entries(parent, context) : withExpandable(folder.children?.(parent, context) ?? []);
  return {
    ...subsystem,
    adapters: { ...adapters, file: { ...file, children: entries }, folder: { ...folder, children } },
    resolveFilterString: (text, context) => withExpandable(subsystem.resolveFilterString(text, context)),
    locate:
      locate &&
      (async (path, context) => {
        const entry = archiveNamesAbove(path).length > 0 ? await resolver.locate(path, context.signal) : undefined;
        return entry?.attributes?.virtual ? entry : expandable(await locate.call(subsystem, path, context));
      }),
  };
}
