import { type InputHTMLAttributes, type ReactNode, useState } from 'react';
import { createPortal } from 'react-dom';
import type { FormValues, PathField } from '../../app/api/types/ui';
import { toWindowsPath } from '../../app/files/paths';
import { textOf } from '../../app/forms/values';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { useExplorer } from '../host/store';
import { BrowseDialog } from './BrowseDialog';

interface Props {
  field: PathField;
  values: FormValues;
  input: InputHTMLAttributes<HTMLInputElement>;
  onChange(path: string): void;
}

export function PathInput({ field, values, input, onChange }: Props): ReactNode {
  const explorer = useExplorer();
  const [browsing, setBrowsing] = useState(false);
  const named =
    (field.connectionField && textOf(values, field.connectionField)) || field.connection || LOCAL_CONNECTION_ID;
  const connection = (explorer.connection(named) ?? explorer.connectionNamed(named))?.id ?? named;

  function onDone(path?: string): void {
    setBrowsing(false);
    if (path !== undefined) onChange(/^\/[A-Z]:/i.test(path) ? toWindowsPath(path) : path);
  }

  return (
    <div className="with-button">
      <input {...input} />
      <button type="button" disabled={input.disabled} onClick={() => setBrowsing(true)}>
        Browse…
      </button>
      {browsing &&
        createPortal(
          <BrowseDialog connection={connection} wanted={field.type} start={textOf(values, field.id)} onDone={onDone} />,
          document.body,
        )}
    </div>
  );
}
