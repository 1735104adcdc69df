import type { ReactNode } from 'react';
import type { Span } from '../../app/patterns/search-pattern';
import { printable } from '../../app/text/printable';

/** A text with some stretches highlighted. They may overlap and come in any order. */
export function Marked({ text, spans }: { text: string; spans: readonly Span[] }): ReactNode {
  const parts: ReactNode[] = [];
  let position = 0;
  for (const [from, end] of [...spans].sort((a, b) => a[0] - b[0])) {
    const start = Math.max(from, position);
    if (end <= start) continue;
    parts.push(printable(text.slice(position, start)), <mark key={start}>{printable(text.slice(start, end))}</mark>);
    position = end;
  }
  return [...parts, printable(text.slice(position))];
}
