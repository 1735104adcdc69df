import { highlightCode } from '@lezer/highlight';
import type { ReactNode } from 'react';
import { findLanguage, HIGHLIGHTS } from '../editor/setup';

document.head.append(Object.assign(document.createElement('style'), { textContent: HIGHLIGHTS.module?.getRules() }));

/** The editor's colours for such a file, without an editor. */
export async function colouringFor(fileName: string): Promise<((text: string) => ReactNode) | undefined> {
  const parser = (await findLanguage(fileName)?.load())?.language.parser;
  if (!parser) return undefined;
  return (text) => {
    const parts: ReactNode[] = [];
    const put = (code: string, classes = ''): void =>
      void parts.push(
        classes ? (
          <span key={parts.length} className={classes}>
            {code}
          </span>
        ) : (
          code
        ),
      );
    highlightCode(text, parser.parse(text), HIGHLIGHTS, put, () => put('\n'));
    return parts;
  };
}
