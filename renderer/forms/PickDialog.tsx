import { type KeyboardEvent, type ReactNode, useCallback, useLayoutEffect, useState } from 'react';
import type { FormValues, TextField } from '../../app/api/types/ui';
import { counted, printable } from '../../app/text/printable';
import { call } from '../host/client';
import { useAnswer } from '../host/useAnswer';
import { NodeLabel } from '../list/NodeLabel';
import { Modal } from '../widgets/Modal';

const MOST_SHOWN = 200;
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };

interface Props {
  form: number;
  field: TextField;
  values: FormValues;
  onDone(value?: string): void;
}

/** Browse for a text field: what the form finds for a query. */
export function PickDialog({ form, field: { id: field, browseTitle = '' }, values, onDone }: Props): ReactNode {
  const [query, setQuery] = useState('');
  const [focus, setFocus] = useState(0);
  // Enter may overtake the answer to what was typed, and then waits for it.
  const [isChosen, setChosen] = useState(false);
  const {
    value: found = [],
    error,
    waiting,
  } = useAnswer(
    useCallback(
      (signal) => call('browseForm', { form, field, query, values }, { signal }),
      [form, field, query, values],
    ),
  );
  const items = found.slice(0, MOST_SHOWN);
  const picked = items[focus];
  useLayoutEffect(() => {
    document.getElementById(`pick-${focus}`)?.scrollIntoView({ block: 'nearest' });
  }, [focus]);
  useLayoutEffect(() => {
    if (!isChosen || waiting) return;
    setChosen(false);
    if (picked) onDone(picked.value);
  });

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step) setFocus(Math.max(0, Math.min(items.length - 1, focus + step)));
    else if (event.key === 'Enter') setChosen(true);
    else return;
    event.preventDefault();
  }

  function summary(): string {
    if (waiting) return 'Loading…';
    if (found.length > MOST_SHOWN) return `The first ${counted(MOST_SHOWN, 'name')}. Type more to narrow them.`;
    return found.length === 0 ? 'Nothing fits.' : '';
  }

  const title = printable(browseTitle);
  return (
    <Modal label={title} className="form browse" onCancel={() => onDone()}>
      <h2>{title}</h2>
      <div className="browse-path with-button">
        <input
          role="combobox"
          aria-label="Filter"
          aria-expanded
          aria-controls="pick-list"
          aria-activedescendant={picked && `pick-${focus}`}
          placeholder="Type a part of the name"
          spellCheck={false}
          value={query}
          onChange={(event) => {
            setQuery(event.target.value);
            setFocus(0);
          }}
          onKeyDown={onKeyDown}
        />
      </div>
      <div id="pick-list" className="browse-list" role="listbox" aria-label="Matches" aria-busy={waiting} tabIndex={-1}>
        {items.map(({ value, label, detail, icon = '' }, index) => {
          const optionProps = {
            id: `pick-${index}`,
            role: 'option',
            'aria-selected': index === focus,
            onMouseDown: (event: { preventDefault(): void }) => event.preventDefault(),
            onClick: () => setFocus(index),
            onDoubleClick: () => onDone(value),
          };
          return (
            <div key={index} {...optionProps} className="item">
              <NodeLabel label={label} detail={detail} icon={icon} />
            </div>
          );
        })}
      </div>
      <footer>
        <p className={`status ${error ? 'error' : ''}`} role="status">
          {error ?? summary()}
        </p>
        <button type="button" onClick={() => onDone()}>
          Cancel
        </button>
        <button type="button" className="primary" disabled={!picked} onClick={() => setChosen(true)}>
          Choose
        </button>
      </footer>
    </Modal>
  );
}
