import { Plus, X } from 'lucide-react';
import { type ChangeEvent, type ReactNode, useId } from 'react';
import type {
  ChecklistField,
  ChoiceField,
  Field,
  FieldValue,
  FormValues,
  GroupField,
  TextField,
} from '../../app/api/types/ui';
import { disabledAmong, entriesOf, initialValues, isVisible } from '../../app/forms/values';
import { printable } from '../../app/text/printable';
import { IconButton } from '../widgets/IconButton';
import { InsertList } from './InsertList';
import { Mnemonic } from './Mnemonic';
import { PathInput } from './PathInput';

interface FieldsProps {
  fields: readonly Field[];
  values: FormValues;
  errors: Record<string, string | undefined>;
  /** Of the keys in `errors`. */
  prefix?: string;
  /** As in `Feedback`. */
  disabled?: Iterable<string>;
  /** An error that the status line has is not said twice. */
  status?: string;
  onBrowse?(field: TextField): void;
  onChange(values: FormValues): void;
}

interface FieldProps<Kind extends Field = Field> extends Pick<FieldsProps, 'status' | 'onBrowse'> {
  field: Kind;
  values: FormValues;
  errors: FieldsProps['errors'];
  errorKey: string;
  disabled: ReadonlySet<string>;
  set(value: FieldValue): void;
}

function Group({ field, values, errors, errorKey, disabled, set }: FieldProps<GroupField>): ReactNode {
  const entries = entriesOf(values, field.id);
  return (
    <fieldset className="field group" disabled={disabled.has(field.id)}>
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

/** Boxes or radio buttons. */
function Options({
  field,
  values,
  errors,
  errorKey,
  disabled,
  status,
  set,
}: FieldProps<ChecklistField | ChoiceField>): ReactNode {
  const name = useId();
  const isRadio = field.type === 'choice';
  const chosen = [values[field.id]].flat();
  const error = errors[errorKey] === status ? undefined : errors[errorKey];
  const layout = isRadio || field.inline ? 'field inline' : field.columns ? 'field columns' : 'field';
  const toggle = (toggled: string): void =>
    set(field.choices.map(({ value }) => value).filter((value) => chosen.includes(value) !== (value === toggled)));
  return (
    <fieldset className={layout} role={isRadio ? 'radiogroup' : undefined} disabled={disabled.has(field.id)}>
      <legend>{field.label}</legend>
      {field.choices.map(({ value, label, mnemonic }) => (
        <label key={value} className="check">
          <input
            type={isRadio ? 'radio' : 'checkbox'}
            name={name}
            // biome-ignore lint/a11y/noAccessKey: a mnemonic of a modal dialog, underlined in its label
            accessKey={mnemonic}
            checked={chosen.includes(value)}
            disabled={disabled.has(`${field.id}.${value}`)}
            onChange={() => (isRadio ? set(value) : toggle(value))}
          />
          <Mnemonic label={label} mnemonic={mnemonic} />
        </label>
      ))}
      {(error || field.hint) && <small className={error ? 'error' : undefined}>{error || field.hint}</small>}
    </fieldset>
  );
}

function Single({
  field,
  values,
  errors,
  errorKey,
  disabled,
  status,
  onBrowse,
  set,
}: FieldProps<Exclude<Field, GroupField | ChecklistField>>): ReactNode {
  const id = useId();
  const error = errors[errorKey] === status ? undefined : errors[errorKey];
  const below = error || field.hint;
  const described = {
    id,
    disabled: disabled.has(field.id),
    accessKey: field.mnemonic,
    'aria-invalid': !!errors[errorKey] || undefined,
    'aria-describedby': below ? `${id}-below` : undefined,
  };
  const input = {
    ...described,
    value: String(values[field.id] ?? ''),
    onChange: (event: ChangeEvent<{ value: string }>) => set(event.target.value),
    ...('placeholder' in field && { placeholder: field.placeholder }),
    spellCheck: false,
    autoComplete: 'off',
  };
  const label = (
    <label htmlFor={id}>
      <Mnemonic label={field.label} mnemonic={field.mnemonic} />
    </label>
  );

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
          <div className="with-button">
            <input
              {...input}
              data-first={field.focused || undefined}
              data-selection-end={field.selectionEnd}
              type={field.type}
              list={field.suggestions?.length ? `${id}-list` : undefined}
            />
            <datalist id={`${id}-list`}>
              {field.suggestions?.map((suggestion) => (
                <option key={suggestion} value={suggestion} />
              ))}
            </datalist>
            {field.browseTitle && onBrowse && (
              <button type="button" disabled={input.disabled} title={field.browseTitle} onClick={() => onBrowse(field)}>
                Browse…
              </button>
            )}
          </div>
        );
    }
  }

  return (
    <div className={field.half ? 'field half' : 'field'}>
      {field.type !== 'checkbox' && label}
      {control()}
      {'insert' in field && field.insert && <InsertList insert={field.insert} target={id} onChange={set} />}
      {below && (
        <small id={`${id}-below`} className={error ? 'error' : undefined} role={error ? 'alert' : undefined}>
          {printable(below)}
        </small>
      )}
    </div>
  );
}

export function Fields({ fields, values, errors, prefix = '', onChange, ...rest }: FieldsProps): ReactNode {
  const disabled = disabledAmong(fields, values, rest.disabled);
  return (
    <div className="fields">
      {fields
        .filter((field) => isVisible(field, values))
        .map((field) => {
          const props = {
            ...rest,
            disabled,
            values,
            errors,
            errorKey: prefix + field.id,
            set: (value: FieldValue) => onChange({ ...values, [field.id]: value }),
          };
          if (field.type === 'group') return <Group key={field.id} field={field} {...props} />;
          if (field.type === 'checklist' || (field.type === 'choice' && field.radios))
            return <Options key={field.id} field={field} {...props} />;
          return <Single key={field.id} field={field} {...props} />;
        })}
    </div>
  );
}
