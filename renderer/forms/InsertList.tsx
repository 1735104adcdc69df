import { ChevronDown, ChevronRight } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { TextField } from '../../app/api/types/ui';
import { printable } from '../../app/text/printable';

interface Props {
  insert: NonNullable<TextField['insert']>;
  /** The id of the element that the text goes into. */
  target: string;
  onChange(value: string): void;
}

/** A list that unfolds under a text field, and puts the chosen text where the caret is. */
export function InsertList({ insert: { label, choices }, target, onChange }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);

  function choose(text: string): void {
    const field = document.getElementById(target) as HTMLTextAreaElement;
    field.focus();
    field.setRangeText(text, field.selectionStart, field.selectionEnd, 'end');
    onChange(field.value);
    setOpen(false);
  }

  function onKeyDown(event: KeyboardEvent<HTMLButtonElement>): void {
    const buttons = [...(event.currentTarget.closest('.insert')?.querySelectorAll('button') ?? [])];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!isOpen || (!step && event.key !== 'Escape')) return;
    event.preventDefault();
    event.stopPropagation();
    buttons[step ? buttons.indexOf(event.currentTarget) + step : 0]?.focus();
    if (!step) setOpen(false);
  }

  return (
    <div className="insert">
      <button
        type="button"
        className="link"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
        onKeyDown={onKeyDown}
      >
        {isOpen ? <ChevronDown aria-hidden /> : <ChevronRight aria-hidden />} {printable(label)}
      </button>
      {isOpen && (
        <div className="insert-list">
          {choices.map((choice, index) => (
            <button
              key={choice.value}
              type="button"
              tabIndex={index === 0 ? 0 : -1}
              onClick={() => choose(choice.value)}
              onKeyDown={onKeyDown}
            >
              <code>{printable(choice.value)}</code> <span>{printable(choice.label)}</span>
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
