import { scoped } from '../../app/abort';
import type { Choice } from '../../app/api/types/ui';
import { textOf } from '../../app/forms/values';
import type { Editor } from '../../app/profiles/editor';
import { foldName, freeName } from '../../app/profiles/names';
import { NEW_FILTER } from '../../app/tree/filter-actions';
import { addressOf, type SubsystemAddress } from '../../app/tree/nodes';
import type { CoreContext } from '../host/actions';
import type { Host } from '../host/host';
import { connectedAdapter } from '../host/listing';
import { type FilterDraft, poolChoices, showFilterForm } from './filter-form';
import { filterOf, ofKind, theOne } from './lookup';

function privatePoolOf({ explorer }: Host, address: SubsystemAddress): string {
  return explorer.inventory.privatePool(address.connection, explorer.familyOf(address)).id;
}

/** `name`, or `name 2` and so on. */
function freeNameIn({ explorer }: Host, parent: string, name: string): string {
  const taken = new Set(explorer.inventory.filtersIn(parent).map((filter) => foldName(filter.name)));
  return freeName(name, (candidate) => taken.has(foldName(candidate)));
}

async function editAndReveal(context: CoreContext, address: SubsystemAddress, draft: FilterDraft): Promise<void> {
  const id = await scoped(context.signal, (signal) => showFilterForm({ ...context, signal }, address, draft));
  if (id === undefined) return;
  const expand = !draft.id && !filterOf(context.host, id).prompting;
  context.client.reveal({ ...addressOf(address), kind: 'filter', filter: id }, expand);
}

export function newFilter(context: CoreContext, actionId: string): Promise<void> {
  const node = theOne(context.nodes, 'subsystem', 'pool', 'filter');
  const parent =
    node.kind === 'pool' ? node.pool : node.kind === 'filter' ? node.filter : privatePoolOf(context.host, node);
  return editAndReveal(context, node, { name: '', strings: [], parent, type: actionId.slice(NEW_FILTER.length) });
}

export function changeFilter(context: CoreContext): Promise<void> {
  const node = theOne(context.nodes, 'filter');
  return editAndReveal(context, node, filterOf(context.host, node.filter));
}

export function fillInFilter(context: CoreContext): Promise<void> {
  const { host, nodes } = context;
  const node = theOne(nodes, 'filter');
  const { name, strings, type } = filterOf(host, node.filter);
  const parent = privatePoolOf(host, node);
  return editAndReveal(context, node, {
    name: freeNameIn(host, parent, `${name.replace(/(\.{3}|…)$/, '')} result`),
    strings,
    type,
    parent,
  });
}

export async function filterFromResource(context: CoreContext): Promise<void> {
  const { host, nodes } = context;
  const node = theOne(nodes, 'resource');
  const text = await (await connectedAdapter(host, node, context)).toFilterString?.(node.resource);
  const parent = privatePoolOf(host, node);
  await editAndReveal(context, node, {
    name: freeNameIn(host, parent, node.resource.name),
    strings: text ? [text] : [],
    parent,
  });
}

/** Each pool, followed by the filters in it that `moved` can be nested in. */
function destinations(host: Host, address: SubsystemAddress, moved: string[]): Choice[] {
  const within = ({ value, label }: Choice): Choice[] =>
    host.explorer.inventory
      .filtersIn(value)
      .filter(({ id, locked }) => !locked && !moved.includes(id))
      .map(({ id, name }) => ({ value: id, label: `${label} › ${name}` }))
      .flatMap((choice) => [choice, ...within(choice)]);
  return poolChoices(host, address).flatMap((choice) => [choice, ...within(choice)]);
}

async function sendFilters(
  { host, nodes, client, signal }: CoreContext,
  verb: string,
  send: (editor: Editor, id: string, parent: string) => string,
): Promise<void> {
  const first = theOne(nodes, 'filter');
  const ids = [...new Set(ofKind(nodes, 'filter').map(({ filter }) => filter))];
  const hint = 'To show a filter under some hosts only, make a pool in Filter Pools and tick them there.';
  await client.ui.form(
    {
      title: `${verb} ${ids.length === 1 ? 'Filter' : 'Filters'}`,
      fields: [{ id: 'parent', type: 'choice', label: 'To', hint, choices: destinations(host, first, ids) }],
      submitLabel: verb,
      async submit(values) {
        const { result } = await host.edit((editor) => ids.map((id) => send(editor, id, textOf(values, 'parent'))));
        client.reveal({ ...first, filter: result[0] ?? first.filter });
      },
    },
    { signal },
  );
}

export function copyFilters(context: CoreContext): Promise<void> {
  const { host } = context;
  return sendFilters(context, 'Copy', (editor, id, parent) =>
    editor.copyFilter(id, parent, freeNameIn(host, parent, filterOf(host, id).name)),
  );
}

export function moveFilters(context: CoreContext): Promise<void> {
  return sendFilters(context, 'Move', (editor, id, parent) => {
    editor.moveFilter(id, parent);
    return id;
  });
}
