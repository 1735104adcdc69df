import type { Field, FormValues } from '../../app/api/types/ui';
import { messageOf } from '../../app/errors';
import { type ModeChange, parseModeChange } from '../../app/files/mode';
import { textOf } from '../../app/forms/values';
import { counted, quoted } from '../../app/text/printable';
import { formatMode } from '../../app/tree/properties';
import { ofKind } from '../core/lookup';
import type { CoreContext } from '../host/actions';
import { refreshSubsystemsOf } from '../host/plugin-context';
import { changeAttributes } from '../transfers/operations';
import { pathsByConnection, throwIfProblems } from './places';

const CLASSES = [
  { id: 'user', label: 'The owner may', shift: 6 },
  { id: 'members', label: 'The group may', shift: 3 },
  { id: 'others', label: 'Others may', shift: 0 },
];
const RIGHTS = [
  { value: '4', label: 'Read' },
  { value: '2', label: 'Write' },
  { value: '1', label: 'Execute' },
];
const REACHES = [
  { value: 'self', label: 'Only what is selected' },
  { value: 'all', label: 'Everything inside too' },
  { value: 'files', label: 'All files, at any depth' },
  { value: 'folders', label: 'All folders, at any depth' },
] as const;

/** A typed mode wins. Otherwise only the boxes that were changed apply, so that each file keeps the rest of its mode. */
function modeChangeOf(values: FormValues, before: number): ModeChange {
  if (textOf(values, 'mode') !== '') return parseModeChange(textOf(values, 'mode'));
  const ticked = CLASSES.reduce(
    (bits, { id, shift }) => (values[id] as string[]).reduce((sum, right) => sum | (Number(right) << shift), bits),
    0,
  );
  return { setBits: ticked & ~before, clearBits: before & 0o777 & ~ticked };
}

export async function permissions({ host, nodes, client: { ui }, signal }: CoreContext): Promise<void> {
  const files = ofKind(nodes, 'resource');
  const resources = files.map(({ resource }) => resource);
  const common = resources.reduce((bits, { attributes }) => bits & Number(attributes?.mode ?? 0), 0o7777);
  const shared = (name: string): string => {
    const [first, ...others] = new Set(resources.map(({ attributes }) => attributes?.[name]));
    return others.length === 0 ? String(first ?? '') : 'Several';
  };
  const fields: Field[] = [
    ...CLASSES.map(
      ({ id, label, shift }): Field => ({
        id,
        type: 'checklist',
        label,
        inline: true,
        choices: RIGHTS,
        value: RIGHTS.map(({ value }) => value).filter((right) => common & (Number(right) << shift)),
      }),
    ),
    { id: 'mode', type: 'text', label: 'Or a mode', placeholder: '644, or u+x,go-w' },
    { id: 'owner', type: 'text', label: 'New owner', half: true, placeholder: shared('owner') },
    { id: 'group', type: 'text', label: 'New group', half: true, placeholder: shared('group') },
  ];
  if (resources.some(({ type }) => type === 'folder'))
    fields.push({ id: 'applyTo', type: 'choice', label: 'Apply to', choices: [...REACHES] });
  const reachOf = (values: FormValues): (typeof REACHES)[number]['value'] =>
    REACHES.find(({ value }) => value === values.applyTo)?.value ?? 'self';
  await ui.form(
    {
      title: `Permissions of ${resources.length === 1 ? quoted(resources[0]?.name ?? '') : counted(resources.length, 'item')}`,
      fields,
      submitLabel: 'Apply',
      validate(values) {
        try {
          const { setBits, clearBits } = modeChangeOf(values, common);
          const mode = (common & ~clearBits) | setBits;
          const isExact = (setBits | clearBits) === 0o7777 || (resources.length === 1 && reachOf(values) === 'self');
          const text = isExact
            ? `Mode: ${formatMode(mode)} (${mode.toString(8)})`
            : 'Each keeps the rights that you do not change.';
          return { status: { severity: 'info', text } };
        } catch (error) {
          return { errors: { mode: messageOf(error) } };
        }
      },
      async submit(values, options) {
        const change = {
          ...modeChangeOf(values, common),
          owner: textOf(values, 'owner') || undefined,
          group: textOf(values, 'group') || undefined,
          applyTo: reachOf(values),
        };
        const problems: string[] = [];
        try {
          for (const [connection, paths] of pathsByConnection(
            files.map(({ connection, resource }) => ({ connection, path: resource.absoluteName })),
          )) {
            const { provider } = await host.reach(connection, { ui, ...options });
            problems.push(...(await changeAttributes(provider, paths, change, options)).problems);
          }
        } finally {
          refreshSubsystemsOf(host, nodes);
        }
        throwIfProblems('Permissions', problems);
      },
    },
    { signal },
  );
}
