import type { ReactNode } from 'react';
import { printableLines } from '../../app/text/printable';

/** A run of added lines, a run of removed ones, or a run of others. */
const RUN = /(?:\+[^\n]*\n?)+|(?:-[^\n]*\n?)+|(?:[^+\n-][^\n]*\n?|\n)+/g;

export function DiffText({ diff }: { diff: string }): ReactNode {
  return (
    <pre className="hunks">
      {printableLines(diff)
        .match(RUN)
        ?.map((run, index) => {
          const Part = run.startsWith('+') ? 'ins' : run.startsWith('-') ? 'del' : 'span';
          return <Part key={index}>{run}</Part>;
        })}
    </pre>
  );
}
