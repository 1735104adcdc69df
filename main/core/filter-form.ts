import type { FilterPane } from '../../app/api/types/subsystems';
import type { Choice, Field, FormValues } from '../../app/api/types/ui';
import { messageOf } from '../../app/errors';
import { entriesOf, initialValues, textOf } from '../../app/forms/values';
import type { Filter } from '../../app/profiles/model';
import { nameProblem } from '../../app/profiles/names';
import { counted } from '../../app/text/printable';
import type { SubsystemAddress } from '../../app/tree/nodes';
import type { HostRequest } from '../host/actions';
import type { Host } from '../host/host';
import { createPreviewer } from './filter-preview';

const PLAIN_PANE: FilterPane = {
  fields: [{ id: 'text', type: 'text', label: 'Filter string', required: true }],
  parse: (text) => ({ text }),
  print: (values) => textOf(values, 'text'),
};

export async function paneOf(host: Host, address: SubsystemAddress, type: string | undefined): Promise<FilterPane> {
  const { filterPanes = {} } = (await host.session(address.connection).open(address.subsystem)).subsystem;
  const { id } = host.explorer.filterTypeOf(address, { type });
  return (Object.hasOwn(filterPanes, id) && filterPanes[id]) || PLAIN_PANE;
}

/** The pools that a filter of this subsystem can go to, each with who will see it. */
export function poolChoices(host: Host, address: SubsystemAddress): Choice[] {
  const { inventory } = host.explorer;
  const family = host.explorer.familyOf(address);
  return [
    {
      value: inventory.privatePool(address.connection, family).id,
      label: `Only ${host.connection(address.connection).name}`,
    },
    { value: inventory.defaultPool(family).id, label: 'Every connection (default pool)' },
    ...inventory.pools
      .filter((pool) => pool.family === family && pool.role === 'named')
      .map(({ id, name }) => ({
        value: id,
        label: `${name} (${counted(inventory.usersOf(id).length, 'connection')})`,
      })),
  ];
}

export interface FilterDraft extends Pick<Filter, 'name' | 'strings' | 'parent' | 'type' | 'prompting'> {
  /** Of the filter that is changed. */
  id?: string;
}

/** New Filter and Change Filter. Resolves to the filter's id, unless the user cancels. */
export async function showFilterForm(
  request: HostRequest,
  address: SubsystemAddress,
  draft: FilterDraft,
): Promise<string | undefined> {
  const { host, client } = request;
  const type = host.explorer.filterTypeOf(address, draft);
  let pane = await paneOf(host, address, type.id);
  const parseAll = (): Promise<FormValues[]> => Promise.all(draft.strings.map(async (text) => pane.parse(text)));
  // A string that the pane can't read is still the user's to repair.
  const entries = await parseAll().catch(() => {
    pane = PLAIN_PANE;
    return parseAll();
  });
  const places = poolChoices(host, address);
  const outer = host.explorer.inventory.filter(draft.parent);
  if (outer) places.unshift({ value: outer.id, label: `Inside the filter ${outer.name}` });
  const fields: Field[] = [
    { id: 'name', type: 'text', label: 'Name', value: draft.name, required: true, half: true },
    { id: 'parent', type: 'choice', label: 'Pool', value: draft.parent, choices: places, half: true },
    {
      id: 'strings',
      type: 'group',
      label: 'What it lists',
      addLabel: 'Add Another',
      fields: pane.fields,
      value: entries.length > 0 ? entries : undefined,
    },
    { id: 'prompting', type: 'checkbox', label: 'Ask each time it is expanded', value: draft.prompting },
  ];
  // A string that was not touched keeps its spelling.
  const original = new Map(
    entries.map((entry, index) => [JSON.stringify(initialValues(pane.fields, entry)), draft.strings[index]]),
  );
  const stringsOf = (values: FormValues): Promise<string[]> =>
    Promise.all(
      entriesOf(values, 'strings').map(async (entry) => original.get(JSON.stringify(entry)) ?? pane.print(entry)),
    );
  const preview = createPreviewer(request, address);
  let id: string | undefined;
  await client.ui.form(
    {
      title: `${draft.id ? 'Change' : 'New'} ${type.name}`,
      fields,
      submitLabel: draft.id ? 'Save' : 'Create',
      async validate(values) {
        const siblings = host.explorer.inventory
          .filtersIn(textOf(values, 'parent'))
          .filter((other) => other.id !== draft.id);
        const name = textOf(values, 'name');
        const errors = {
          name:
            name === ''
              ? undefined
              : nameProblem(
                  name,
                  siblings.map((other) => other.name),
                ),
        };
        return stringsOf(values).then(
          (strings) => ({ errors, status: { severity: 'info', text: `Filter string: ${strings.join('   ')}` } }),
          (error: unknown) => ({ errors, status: { severity: 'error', text: messageOf(error) } }),
        );
      },
      preview: async (values, { signal }) => preview({ type: type.id, strings: await stringsOf(values) }, signal),
      async submit(values) {
        const parent = textOf(values, 'parent');
        const changed = {
          name: textOf(values, 'name'),
          strings: await stringsOf(values),
          prompting: values.prompting === true || undefined,
        };
        const { result } = await host.edit((editor) => {
          const pool = editor.inventory.pool(parent);
          if (pool?.role === 'named') editor.setPoolUse(pool.id, address.connection, true);
          if (!draft.id) return editor.addFilter(parent, { ...changed, type: type.id });
          if (parent !== draft.parent) editor.moveFilter(draft.id, parent);
          editor.updateFilter(draft.id, changed);
          return draft.id;
        });
        id = result;
      },
    },
    { signal: request.signal },
  );
  return id;
}
