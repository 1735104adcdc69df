import { Plus, X } from 'lucide-react';
import { type ChangeEvent, type ReactNode, useId } from 'react';
import type { ChecklistField, Field, FieldValue, FormValues, GroupField } from '../../app/api/types/ui';
import { entriesOf, initialValues, isVisible } from '../../app/forms/values';
import { printable } from '../../app/text/printable';
import { IconButton } from '../widgets/IconButton';
import { PathInput } from './PathInput';

interface FieldsProps {
  fields: readonly Field[];
  values: FormValues;
  errors: Record<string, string | undefined>;
  /** Of the keys in `errors`. */
  prefix?: string;
  onChange(values: FormValues): void;
}

interface FieldProps<Kind extends Field = Field> {
  field: Kind;
  values: FormValues;
  errors: FieldsProps['errors'];
  errorKey: string;
  set(value: FieldValue): void;
}

function Group({ field, values, errors, errorKey, set }: FieldProps<GroupField>): ReactNode {
  const entries = entriesOf(values, field.id);
  return (
    <fieldset className="field group">
      <legend>{field.label}</legend>
      {entries.map((entry, index) => (
        <div key={index} className="entry">
          <Fields
            fields={field.fields}
            values={entry}
            errors={errors}
            prefix={`${errorKey}.${index}.`}
            onChange={(changed) => set(entries.map((other) => (other === entry ? changed : other)))}
          />
          {entries.length > 1 && (
            <IconButton
              label={`Remove entry ${index + 1}`}
              icon={X}
              onClick={() => set(entries.filter((other) => other !== entry))}
            />
          )}
        </div>
      ))}
      <button type="button" className="link" onClick={() => set([...entries, initialValues(field.fields)])}>
        <Plus aria-hidden /> {field.addLabel}
      </button>
    </fieldset>
  );
}

function Checklist({ field, values, errors, errorKey, set }: FieldProps<ChecklistField>): ReactNode {
  const chosen = values[field.id] as string[];
  const toggle = (toggled: string): void =>
    set(field.choices.map(({ value }) => value).filter((value) => chosen.includes(value) !== (value === toggled)));
  return (
    <fieldset className={field.inline ? 'field inline' : 'field'}>
      <legend>{field.label}</legend>
      {field.choices.map(({ value, label }) => (
        <label key={value} className="check">
          <input type="checkbox" checked={chosen.includes(value)} onChange={() => toggle(value)} />
          {printable(label)}
        </label>
      ))}
      {(errors[errorKey] || field.hint) && (
        <small className={errors[errorKey] ? 'error' : undefined}>{errors[errorKey] || field.hint}</small>
      )}
    </fieldset>
  );
}

function Single({
  field,
  values,
  errors,
  errorKey,
  set,
}: FieldProps<Exclude<Field, GroupField | ChecklistField>>): ReactNode {
  const id = useId();
  const error = errors[errorKey];
  const below = error || field.hint;
  const described = { id, 'aria-invalid': !!error || undefined, 'aria-describedby': below ? `${id}-below` : undefined };
  const input = {
    ...described,
    value: String(values[field.id] ?? ''),
    onChange: (event: ChangeEvent<{ value: string }>) => set(event.target.value),
    ...('placeholder' in field && { placeholder: field.placeholder }),
    spellCheck: false,
    autoComplete: 'off',
  };
  const label = <label htmlFor={id}>{printable(field.label)}</label>;

  function control(): ReactNode {
    switch (field.type) {
      case 'checkbox':
        return (
          <div className="check">
            <input
              {...described}
              type="checkbox"
              checked={values[field.id] === true}
              onChange={(event) => set(event.target.checked)}
            />
            {label}
          </div>
        );
      case 'choice':
        return (
          <select {...input}>
            {field.choices.map((choice) => (
              <option key={choice.value} value={choice.value}>
                {printable(choice.label)}
              </option>
            ))}
          </select>
        );
      case 'multiline':
        return <textarea {...input} rows={5} />;
      case 'file':
      case 'folder':
      case 'path':
        return <PathInput field={field} values={values} input={input} onChange={set} />;
      default:
        return (
          <>
            <input
              {...input}
              data-selection-end={field.selectionEnd}
              type={field.type}
              list={field.suggestions?.length ? `${id}-list` : undefined}
            />
            <datalist id={`${id}-list`}>
              {field.suggestions?.map((suggestion) => (
                <option key={suggestion} value={suggestion} />
              ))}
            </datalist>
          </>
        );
    }
  }

  return (
    <div className={field.half ? 'field half' : 'field'}>
      {field.type !== 'checkbox' && label}
      {control()}
      {below && (
        <small id={`${id}-below`} className={error ? 'error' : undefined} role={error ? 'alert' : undefined}>
          {printable(below)}
        </small>
      )}
    </div>
  );
}

export function Fields({ fields, values, errors, prefix = '', onChange }: FieldsProps): ReactNode {
  return (
    <div className="fields">
      {fields
        .filter((field) => isVisible(field, values))
        .map((field) => {
          const props = {
            values,
            errors,
            errorKey: prefix + field.id,
            set: (value: FieldValue) => onChange({ ...values, [field.id]: value }),
          };
          if (field.type === 'group') return <Group key={field.id} field={field} {...props} />;
          if (field.type === 'checklist') return <Checklist key={field.id} field={field} {...props} />;
          return <Single key={field.id} field={field} {...props} />;
        })}
    </div>
  );
}
