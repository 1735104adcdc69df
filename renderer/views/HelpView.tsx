import Markdown from 'markdown-to-jsx/react';
import { type ReactNode, useCallback } from 'react';
import { call } from '../host/client';
import { useAnswer } from '../host/useAnswer';

// A page is text alone: no markup of its own, no links to follow, no images to fetch.
const OPTIONS = {
  disableParsingRawHTML: true,
  overrides: {
    a: ({ children, href }: { children?: ReactNode; href?: string }): ReactNode => <span title={href}>{children}</span>,
    img: ({ alt }: { alt?: string }): ReactNode => alt,
  },
};

export function HelpView({ plugin, topic }: { plugin: string; topic: string }): ReactNode {
  const { value: page, error } = useAnswer(
    useCallback((signal) => call('help', { plugin, topic }, { signal }), [plugin, topic]),
  );
  return (
    <article className="page help" tabIndex={0}>
      {page === undefined ? (
        <p className="empty">{error ?? 'Loading…'}</p>
      ) : (
        <Markdown options={OPTIONS}>{page}</Markdown>
      )}
    </article>
  );
}
