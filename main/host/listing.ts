import type { Listing, Resource, ResourceAdapter } from '../../app/api/types/resources';
import type { Subsystem } from '../../app/api/types/subsystems';
import type { Part } from '../../app/contract/calls';
import { hasCode, messageOf, throwIfAborted, YonderError } from '../../app/errors';
import type { Filter } from '../../app/profiles/model';
import { quoted } from '../../app/text/printable';
import type { ListedNode, ResourceNode, SubsystemAddress } from '../../app/tree/nodes';
import type { Request } from './client';
import type { Host } from './host';

/** The window handles each part in one task, which must stay short. */
const LARGEST_PART = 1000;

/** The next part is not sent before this settles. */
export type Receiver = (part: Part<'list'>) => void | Promise<void>;

export async function connected(
  host: Host,
  address: SubsystemAddress,
  { client, signal }: Request,
): Promise<Subsystem> {
  return (await host.session(address.connection).connect(address.subsystem, client.ui, signal)).subsystem;
}

export function adapterIn({ adapters }: Subsystem, { type }: Resource): ResourceAdapter {
  const adapter = Object.hasOwn(adapters, type) ? adapters[type] : undefined;
  if (!adapter) throw new YonderError('plugin', `The subsystem has no adapter for the type ${quoted(type)}.`);
  return adapter;
}

export async function connectedAdapter(host: Host, node: ResourceNode, request: Request): Promise<ResourceAdapter> {
  return adapterIn(await connected(host, node, request), node.resource);
}

const isResource = (item: Partial<Resource> | null): boolean =>
  typeof item?.absoluteName === 'string' && typeof item.name === 'string' && typeof item.type === 'string';

async function drain(listing: Listing, signal: AbortSignal, receive: Receiver): Promise<void> {
  const source = await listing;
  for await (const part of source && Symbol.asyncIterator in source ? source : [source]) {
    throwIfAborted(signal);
    if (typeof part === 'string') await receive(part);
    else if (Array.isArray(part) && part.every(isResource)) {
      for (let start = 0; start < part.length; start += LARGEST_PART)
        await receive(part.slice(start, start + LARGEST_PART));
    } else {
      throw new YonderError('plugin', 'The subsystem must list resources, each with absoluteName, name and type.');
    }
  }
}

/** Unites what the strings resolve to. One that fails becomes a warning, unless all do. */
export async function resolveFilter(
  host: Host,
  address: SubsystemAddress,
  filter: Pick<Filter, 'type' | 'strings'>,
  request: Request,
  receive: Receiver,
): Promise<void> {
  const subsystem = await connected(host, address, request);
  const { client, signal } = request;
  const strings = [...new Set(filter.strings)];
  const context = { ui: client.ui, signal, strings, type: host.explorer.filterTypeOf(address, filter).id };
  const seen = new Set<string>();
  const isNew = ({ absoluteName }: Resource): boolean => seen.size < seen.add(absoluteName).size;
  const unite: Receiver = (part) => receive(typeof part === 'string' ? part : part.filter(isNew));
  const outcomes = await Promise.allSettled(
    strings.map(async (text) => drain(subsystem.resolveFilterString(text, context), signal, unite)),
  );
  const failures = outcomes.flatMap((outcome, index) =>
    outcome.status === 'rejected' ? { text: strings[index] ?? '', error: outcome.reason as unknown } : [],
  );
  const fatal = failures.find(({ error }) => hasCode(error, 'cancelled', 'disconnected'));
  if (fatal) throw fatal.error;
  const last = failures.length === strings.length ? failures.pop() : undefined;
  for (const { text, error } of failures) await receive(`${quoted(text)}: ${messageOf(error)}`);
  if (last) throw last.error;
}

export async function listChildren(host: Host, node: ListedNode, request: Request, receive: Receiver): Promise<void> {
  if (node.kind === 'filter') {
    const filter = host.explorer.inventory.filter(node.filter);
    if (!filter) throw new YonderError('not-found', 'That filter no longer exists.');
    if (!filter.prompting && filter.strings.length > 0) await resolveFilter(host, node, filter, request, receive);
    return;
  }
  const adapter = await connectedAdapter(host, node, request);
  const { client, signal } = request;
  if (adapter.children) await drain(adapter.children(node.resource, { ui: client.ui, signal }), signal, receive);
}

export async function locate(host: Host, address: SubsystemAddress, path: string, request: Request): Promise<Resource> {
  const subsystem = await connected(host, address, request);
  if (!subsystem.locate) throw new YonderError('unsupported', 'This subsystem has no paths.');
  return subsystem.locate(path, { ui: request.client.ui, signal: request.signal });
}
