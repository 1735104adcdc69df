import type { Field, FieldValue, Form, FormValues } from '../../app/api/types/ui';
import { hasCode, messageOf, throwIfAborted, YonderError } from '../../app/errors';
import { disabledAmong, fieldsOf, initialValues, isVisible } from '../../app/forms/values';
import { printable, printableLines, quoted } from '../../app/text/printable';
import { assertSubmittable } from '../host/forms';
import { askLine, hasTerminal } from './prompt';

/** What the command line says in place of a person. It is for an action's own questions, never for a login's. */
export interface Answers {
  /** By field id. */
  values: Map<string, string>;
  yes: boolean;
  /** The ids of the fields that forms have had so far. */
  offered: Set<string>;
  /** Whether the action is known to ask no second form. */
  asksOnce: boolean;
}

/** A transfer asks for these only if a name is taken. */
const CLASH_FIELDS = ['choice', 'all'];

/** Refuses a `--set` for a field that no form has had. */
export function assertAllUsed({ values, offered }: Answers, outcome = ''): void {
  const unused = [...values.keys()].filter((id) => !offered.has(id) && !CLASH_FIELDS.includes(id));
  if (unused.length === 0) return;
  const known = offered.size > 0 ? `Its fields are: ${printable([...offered].join(', '))}.` : 'It asked for none.';
  throw new YonderError('usage', `The action ${outcome}has no field ${unused.map(quoted).join(' or ')}. ${known}`);
}

function parseValue(field: Field, text: string): FieldValue {
  if (field.type === 'checkbox') {
    if (/^(y|yes|true|on|1)$/i.test(text.trim())) return true;
    if (/^(n|no|false|off|0|)$/i.test(text.trim())) return false;
    throw new YonderError('invalid', `${quoted(field.id)} must be y or n, not ${quoted(text)}.`);
  }
  if (field.type === 'group')
    throw new YonderError('usage', `Set the fields inside ${quoted(field.id)} by their own ids.`);
  if (field.type !== 'choice' && field.type !== 'checklist') return text;
  const choose = (typed: string): string => {
    const choice = field.choices.find(({ value, label }) =>
      [value, label].some((name) => name.toLowerCase() === typed.trim().toLowerCase()),
    );
    if (choice) return choice.value;
    throw new YonderError(
      'invalid',
      `${field.label} must be one of: ${field.choices.map(({ label }) => printable(label)).join(', ')}.`,
    );
  };
  return field.type === 'choice'
    ? choose(text)
    : text
        .split(',')
        .filter((part) => part.trim())
        .map(choose);
}

async function askValue(
  field: Field,
  current: FieldValue | undefined,
  signal: AbortSignal | undefined,
): Promise<FieldValue | undefined> {
  const options =
    'choices' in field
      ? ` (${field.choices.map(({ label }) => label).join(', ')})`
      : field.type === 'checkbox'
        ? ' (y/n)'
        : '';
  const shown = typeof current === 'boolean' ? (current ? 'y' : 'n') : String(current ?? '');
  const prompt = printable(
    `${field.label.replace(/:\s*$/, '')}${options}${shown && field.type !== 'password' ? ` [${shown}]` : ''}: `,
  );
  const text = await askLine(prompt, { secret: field.type === 'password', signal });
  return text === '' ? current : parseValue(field, text);
}

type Source = (field: Field, current: FieldValue | undefined, isEnabled: boolean) => Promise<FieldValue | undefined>;

async function fill(fields: readonly Field[], start: FormValues, source: Source): Promise<FormValues> {
  const values = { ...start };
  for (const field of fields) {
    // A command ends before anything could be remembered.
    if (!isVisible(field, values) || field.id === 'remember') continue;
    const [first = {}, ...rest] = field.type === 'group' ? (values[field.id] as FormValues[]) : [];
    values[field.id] =
      field.type === 'group'
        ? [await fill(field.fields, first, source), ...rest]
        : await source(field, values[field.id], !disabledAmong(fields, values).has(field.id));
  }
  return values;
}

export function describe({ title, message, facts = [] }: Form): string[] {
  return [
    printable(title),
    ...(message ? [printableLines(message)] : []),
    ...facts.map(({ label, value }) => printable(`${label}: ${value}`)),
  ];
}

function idsOf(fields: readonly Field[]): string[] {
  return fields.flatMap((field) => (field.type === 'group' ? idsOf(field.fields) : field.id));
}

function needsInput(form: Form, answers: Answers | undefined): YonderError {
  const ids = idsOf(fieldsOf(form));
  const how = !answers
    ? ''
    : ids.length > 0
      ? ` Give it with --set FIELD=VALUE (${ids.join(', ')}).`
      : ' Confirm it with --yes.';
  return new YonderError(
    'needs-input',
    `An answer is needed, but there is no terminal to ask on: ${describe(form).join('; ').replace(/\s+/g, ' ').replace(/\.?$/, '.')}${how}`,
  );
}

/** As in the window, a preview comes first, and one that fails does not block. Its error explains a failed `submit`. */
async function submit(form: Form, values: FormValues, signal: AbortSignal): Promise<void> {
  let previewError: unknown;
  try {
    await form.preview?.(values, { signal });
  } catch (error) {
    previewError = error;
  }
  throwIfAborted(signal);
  try {
    await form.submit?.(values, { signal });
  } catch (error) {
    throw previewError ?? error;
  }
}

export async function answerForm(
  form: Form,
  answers: Answers | undefined,
  signal?: AbortSignal,
): Promise<FormValues | undefined> {
  const fields = fieldsOf(form);
  for (const id of idsOf(fields)) answers?.offered.add(id);
  // A slip must show before anything is changed. Only a form without `submit` may be followed by another.
  if (answers && (answers.asksOnce || form.submit)) assertAllUsed(answers);
  const finish = async (values: FormValues): Promise<FormValues> => {
    await assertSubmittable(form, values);
    await submit(form, values, signal ?? new AbortController().signal);
    return values;
  };
  let values = initialValues(fields);
  if (answers && (answers.yes || idsOf(fields).some((id) => answers.values.has(id)))) {
    const given: Source = async (field, current) => {
      const text = answers.values.get(field.id);
      return text === undefined ? current : parseValue(field, text);
    };
    return finish(await fill(fields, values, given));
  }
  if (!hasTerminal()) {
    if (answers && fields.length > 0) assertAllUsed(answers);
    throw needsInput(form, answers);
  }
  process.stderr.write(`${describe(form).join('\n')}\n`);
  if (fields.length === 0) {
    const answer = await askLine(`${printable(form.submitLabel ?? 'Go on')}? (y/n) `, { signal });
    return /^y(es)?$/i.test(answer.trim()) ? finish(values) : undefined;
  }
  for (;;) {
    try {
      values = await fill(fields, values, async (field, current, isEnabled) =>
        isEnabled ? askValue(field, current, signal) : current,
      );
      return await finish(values);
    } catch (error) {
      if (hasCode(error, 'cancelled')) return undefined;
      if (!hasCode(error, 'invalid')) throw error;
      process.stderr.write(`${printable(messageOf(error))}\n`);
    }
  }
}
