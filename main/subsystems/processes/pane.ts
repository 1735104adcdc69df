import type { Field, FilterPane, FormValues } from '../../../app/api';
import { YonderError } from '../../../app/errors';
import { textOf } from '../../../app/forms/values';
import { quoted } from '../../../app/text/printable';
import { ME, parseKilobytes, parseProcessFilter, printProcessFilter, UNLIMITED } from './filter';
import { isState, STATES } from './model';

const text = (id: string, label: string, more: { placeholder?: string; hint?: string } = {}): Field => ({
  id,
  label,
  type: 'text',
  half: true,
  placeholder: 'Any',
  ...more,
});

const WITH_MORE = { visibleWhen: { field: 'more', is: [true] } };
const RARE = ['pid', 'ppid', 'gid', 'least', 'most'];

const FIELDS: Field[] = [
  text('name', 'Process name', { hint: '* is any text, and ? is one character.' }),
  { ...text('user', 'User', { hint: 'A name or an id.' }), visibleWhen: { field: 'mine', is: [false] } },
  { id: 'mine', type: 'checkbox', label: 'Only those of the user who logs in' },
  {
    id: 'states',
    type: 'checklist',
    label: 'Only in these states',
    inline: true,
    choices: Object.entries(STATES).map(([value, label]) => ({ value, label })),
  },
  { id: 'more', type: 'checkbox', label: 'Also by ids or memory' },
  ...[
    text('pid', 'PID'),
    text('ppid', 'Parent PID'),
    text('least', 'Least virtual memory (KB)', { placeholder: '0' }),
    text('most', 'Most virtual memory (KB)', { placeholder: 'No limit' }),
    text('gid', 'Group id'),
  ].map((field) => ({ ...field, ...WITH_MORE })),
];

export function unknownState(code: string): string {
  return `${quoted(code)} is not a state that Yonder knows. They are ${Object.values(STATES).join(', ')}.`;
}

function parse(filterString: string): FormValues {
  const { name, user, gid, states, ppid, pid, least, most } = parseProcessFilter(filterString);
  const unknown = states.find((code) => !isState(code));
  if (unknown !== undefined) throw new YonderError('invalid', unknownState(unknown));
  const shown = (pattern: string): string => (pattern === '*' ? '' : pattern);
  const values: FormValues = {
    name: shown(name),
    user: user === ME ? '' : shown(user),
    mine: user === ME,
    states,
    pid: shown(pid),
    ppid: shown(ppid),
    gid: shown(gid),
    least: least === 0 ? '' : String(least),
    most: most === UNLIMITED ? '' : String(most),
  };
  return { ...values, more: RARE.some((id) => values[id] !== '') };
}

function print(values: FormValues): string {
  const typed = (id: string): string => (RARE.includes(id) && values.more !== true ? '' : textOf(values, id));
  const pattern = (id: string): string => {
    if (typed(id).includes('|')) throw new YonderError('invalid', "A pattern can't hold |. Write ? in its place.");
    return typed(id) || '*';
  };
  const least = Math.max(0, parseKilobytes(typed('least'), 0));
  const most = parseKilobytes(typed('most'), UNLIMITED);
  if (most !== UNLIMITED && least > most) throw new YonderError('invalid', 'The least memory is more than the most.');
  return printProcessFilter({
    name: pattern('name'),
    user: values.mine === true ? ME : pattern('user'),
    gid: pattern('gid'),
    states: Array.isArray(values.states) ? values.states.map(String) : [],
    ppid: pattern('ppid'),
    pid: pattern('pid'),
    least,
    most,
  });
}

export const PROCESS_PANE: FilterPane = { fields: FIELDS, parse, print };
