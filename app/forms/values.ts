import type { Feedback, Field, FieldCondition, FieldValue, Form, FormValues } from '../api/types/ui';

export function fieldsOf({ fields = [], pages = [] }: Pick<Form, 'fields' | 'pages'>): Field[] {
  return [...fields, ...pages.flatMap((page) => page.fields)];
}

function initialValue(field: Field, given: FieldValue | undefined): FieldValue {
  switch (field.type) {
    case 'group':
      return ((given as FormValues[] | undefined) ?? [{}]).map((entry) => initialValues(field.fields, entry));
    case 'checkbox':
      return given ?? false;
    case 'checklist':
      return given ?? [];
    case 'choice':
      return given ?? field.choices[0]?.value ?? '';
    default:
      return given ?? '';
  }
}

/** A value for every field: the given one, else the field's own, else an empty one. */
export function initialValues(fields: readonly Field[], given: FormValues = {}): FormValues {
  return Object.fromEntries(fields.map((field) => [field.id, initialValue(field, given[field.id] ?? field.value)]));
}

function holds(condition: FieldCondition | undefined, values: FormValues): boolean {
  if (!condition) return true;
  return condition.is.some((wanted) => wanted === values[condition.field]) && holds(condition.and, values);
}

export function isVisible({ visibleWhen }: Field, values: FormValues): boolean {
  return holds(visibleWhen, values);
}

/** What is greyed out: all that is `given`, and the ids of the fields that `enabledWhen` adds. */
export function disabledAmong(fields: readonly Field[], values: FormValues, given: Iterable<string> = []): Set<string> {
  const disabled = new Set(given);
  for (const { id, enabledWhen } of fields) if (!holds(enabledWhen, values)) disabled.add(id);
  // A set's iterator also visits what is added on the way.
  for (const key of disabled)
    for (const { id, enabledWhen } of fields) if (enabledWhen?.field === key) disabled.add(id);
  return disabled;
}

/** The errors of required fields that are in use and empty, keyed as in `Feedback`. */
export function missingValues(fields: readonly Field[], values: FormValues, prefix = ''): Record<string, string> {
  const off = disabledAmong(fields, values);
  const errors: Record<string, string> = {};
  for (const field of fields.filter((candidate) => isVisible(candidate, values) && !off.has(candidate.id))) {
    const key = prefix + field.id;
    if (field.type === 'group') {
      for (const [index, entry] of entriesOf(values, field.id).entries()) {
        Object.assign(errors, missingValues(field.fields, entry, `${key}.${index}.`));
      }
    } else if ('required' in field && field.required) {
      const text = field.type === 'password' ? values[field.id] : textOf(values, field.id);
      if (!text) errors[key] = `${field.label} is required.`;
    }
  }
  return errors;
}

/** The first thing in `feedback` that blocks the form. */
export function blockingError(feedback: Feedback | undefined): string | undefined {
  const status = feedback?.status?.severity === 'error' ? feedback.status.text : undefined;
  return Object.values(feedback?.errors ?? {}).find(Boolean) ?? status;
}

/** Trimmed; empty if the value is not text. */
export function textOf(values: FormValues, id: string): string {
  const value = values[id];
  return typeof value === 'string' ? value.trim() : '';
}

export function entriesOf(values: FormValues, id: string): FormValues[] {
  const value = values[id];
  return Array.isArray(value) ? value.filter((entry): entry is FormValues => typeof entry === 'object') : [];
}
