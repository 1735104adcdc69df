import { ShieldAlert } from 'lucide-react';
import type { ReactNode } from 'react';

export const AS_ROOT = 'Browsing as root';

/** Marks what is read and changed as root. */
export function RootMark({ text = 'root' }: { text?: string }): ReactNode {
  return (
    <span className="root-mark" title={AS_ROOT}>
      <ShieldAlert className="root-shield" aria-hidden />
      <span>{text}</span>
    </span>
  );
}
