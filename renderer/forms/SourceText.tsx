import { type ReactNode, useCallback } from 'react';
import type { Preview } from '../../app/api/types/ui';
import { printableLines } from '../../app/text/printable';
import { useAnswer } from '../host/useAnswer';

const LONGEST_COLOURED = 100_000;

/** Plain until the language's code is loaded. */
export function SourceText({ fileName, text }: NonNullable<Preview['source']>): ReactNode {
  const { value: colour } = useAnswer(
    useCallback(async () => (await import('./colour-source')).colouringFor(fileName), [fileName]),
  );
  const shown = printableLines(text);
  return <pre className="source">{colour && shown.length <= LONGEST_COLOURED ? colour(shown) : shown}</pre>;
}
