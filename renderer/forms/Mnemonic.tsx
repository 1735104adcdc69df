import type { ReactNode } from 'react';
import type { Choice } from '../../app/api/types/ui';
import { printable } from '../../app/text/printable';

/** A label, with the first place of its mnemonic underlined. */
export function Mnemonic({ label, mnemonic }: Pick<Choice, 'label' | 'mnemonic'>): ReactNode {
  const text = printable(label);
  const at = mnemonic ? text.indexOf(mnemonic) : -1;
  if (at < 0) return text;
  return (
    <span>
      {text.slice(0, at)}
      <u>{mnemonic}</u>
      {text.slice(at + 1)}
    </span>
  );
}
