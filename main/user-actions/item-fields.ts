// An item as the fields of a form, and back.
import type { Choice, Field, FormValues } from '../../app/api/types/ui';
import { VARIABLE_MEANINGS } from '../../app/commands/variables';
import { textOf } from '../../app/forms/values';
import { splitList } from '../../app/menus/lists';
import type { HostState } from '../../app/tree/state';
import { readLibrary } from '../../app/user-actions/library';
import {
  type COMPILE_COMMAND,
  FILE_TYPE,
  type ItemData,
  type ItemType,
  USER_ACTION,
} from '../../app/user-actions/model';

export type AnyData = Partial<ItemData<typeof USER_ACTION> & ItemData<typeof COMPILE_COMMAND>>;

const PATTERN_HINT = '* is any text, ? is one character, and *. is a name without a dot.';

const choicesOf = (labels: Record<string, string>): Choice[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

/** What is chosen but unknown here stays, as a teammate may have it. */
function withChosen(choices: Choice[], chosen: string[] = []): Choice[] {
  const unknown = chosen.filter((value) => !choices.some((choice) => choice.value === value));
  return [...choices, ...unknown.map((value) => ({ value, label: `${value} (unknown)` }))];
}

function actionScopeFields(data: AnyData, { workspace }: HostState): Field[] {
  const types = readLibrary(workspace).fileTypes.map(({ id, data: { name } }) => ({ value: id, label: name }));
  const counts = choicesOf({ '+': 'One or more', 1: 'Exactly one', '2+': 'Two or more' });
  return [
    {
      id: 'on',
      type: 'choice',
      label: 'Show on',
      half: true,
      value: data.on ?? 'both',
      choices: choicesOf({ file: 'Files', folder: 'Folders', both: 'Files and folders' }),
    },
    {
      id: 'enablesFor',
      type: 'choice',
      label: 'How many selected',
      half: true,
      value: data.enablesFor ?? '+',
      choices: withChosen(counts, data.enablesFor ? [data.enablesFor] : []),
    },
    {
      id: 'patterns',
      type: 'text',
      label: 'Names',
      value: data.patterns?.join(', '),
      placeholder: 'Any name. Or, for example: *.c, test-*',
      hint: PATTERN_HINT,
    },
    {
      id: 'fileTypes',
      type: 'checklist',
      label: 'Only these file types',
      inline: true,
      value: data.fileTypes,
      choices: withChosen(types, data.fileTypes),
      visibleWhen: { field: 'on', is: ['file', 'both'] },
    },
  ];
}

function commandFields(type: ItemType, data: AnyData, state: HostState): Field[] {
  const systems = state.catalog.systemTypes.flatMap(({ id, name, shell }) =>
    shell === false ? [] : { value: id, label: name },
  );
  const extensions: Field = {
    id: 'extensions',
    type: 'text',
    label: 'Extensions',
    required: true,
    value: data.extensions?.join(', '),
    placeholder: 'cpp, cc',
  };
  const variables = Object.entries(VARIABLE_MEANINGS).map(([name, label]) => ({ value: `\${${name}}`, label }));
  return [
    {
      id: 'command',
      type: 'multiline',
      label: 'Command',
      required: true,
      value: data.command,
      placeholder: 'gcc -c ${resource_name}',
      hint: 'It runs on the host, in the folder of the file. Variables are quoted for you.',
      insert: { label: 'Insert Variable', choices: variables },
    },
    ...(type === USER_ACTION ? actionScopeFields(data, state) : [extensions]),
    {
      id: 'systemTypes',
      type: 'checklist',
      label: 'Only these system types',
      inline: true,
      value: data.systemTypes,
      choices: withChosen(systems, data.systemTypes),
    },
    {
      id: 'options',
      type: 'checklist',
      label: 'When it runs',
      inline: true,
      value: (['promptFirst', 'refreshAfter', 'invokeOnce'] as const).filter((option) => data[option]),
      choices: choicesOf({
        promptFirst: 'Prompt first',
        refreshAfter: 'Refresh after',
        invokeOnce: 'Invoke once for all selected',
      }),
    },
    { id: 'comment', type: 'text', label: 'Tooltip', value: data.comment, placeholder: 'The command' },
  ];
}

export function itemFields(type: ItemType, data: AnyData, state: HostState, profile: string): Field[] {
  const profiles = state.workspace.profiles.filter(({ active }) => active);
  const half = profiles.length > 1;
  const choices = profiles.map(({ id, name, shared }) => ({ value: id, label: shared ? `${name} (shared)` : name }));
  const patterns: Field = {
    id: 'patterns',
    type: 'text',
    label: 'Names',
    required: true,
    value: data.patterns?.join(', '),
    placeholder: '*.rs, Cargo.toml',
    hint: PATTERN_HINT,
  };
  return [
    { id: 'name', type: 'text', label: type === FILE_TYPE ? 'Name' : 'Label', required: true, value: data.name, half },
    ...(half ? [{ id: 'profile', type: 'choice', label: 'Profile', value: profile, choices, half } as const] : []),
    ...(type === FILE_TYPE ? [patterns] : commandFields(type, data, state)),
  ];
}

/** Every key that the form has. What is empty or the default is undefined. */
export function dataOf(type: ItemType, values: FormValues): AnyData {
  const name = textOf(values, 'name');
  const patterns = splitList(textOf(values, 'patterns'));
  if (type === FILE_TYPE) return { name, patterns };
  const unlessEmpty = (list: string[]): string[] | undefined => (list.length > 0 ? list : undefined);
  const ticked = (id: string): string[] => (Array.isArray(values[id]) ? values[id].map(String) : []);
  const option = (id: string): true | undefined => ticked('options').includes(id) || undefined;
  const common = {
    name,
    command: textOf(values, 'command'),
    comment: textOf(values, 'comment') || undefined,
    systemTypes: unlessEmpty(ticked('systemTypes')),
    promptFirst: option('promptFirst'),
    refreshAfter: option('refreshAfter'),
    invokeOnce: option('invokeOnce'),
  };
  if (type !== USER_ACTION) {
    const typed = textOf(values, 'extensions').split(/[\s,;]+/);
    return { ...common, extensions: [...new Set(typed.map((one) => one.replace(/^\*?\./, '')).filter(Boolean))] };
  }
  const [on, count] = [textOf(values, 'on'), textOf(values, 'enablesFor')];
  return {
    ...common,
    on: on === 'both' ? undefined : on,
    enablesFor: count === '+' ? undefined : count,
    patterns: unlessEmpty(patterns),
    fileTypes: on === 'folder' ? undefined : unlessEmpty(ticked('fileTypes')),
  };
}
