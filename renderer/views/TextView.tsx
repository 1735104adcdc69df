import type { ReactNode } from 'react';
import { counted, printable, printableLines } from '../../app/text/printable';
import { attempt } from '../status/store';
import { Page } from './Page';

const MOST_SHOWN = 500_000;

export function TextView({ title, text }: { title: string; text: string }): ReactNode {
  const lead = text.length > MOST_SHOWN ? `The first ${counted(MOST_SHOWN, 'character')}. Copy takes all.` : undefined;
  const copy = (
    <button type="button" onClick={() => attempt('Copy', () => navigator.clipboard.writeText(text))}>
      Copy
    </button>
  );
  return (
    <Page title={printable(title)} lead={lead} tools={copy}>
      <pre className="output">{printableLines(text.slice(0, MOST_SHOWN))}</pre>
    </Page>
  );
}
