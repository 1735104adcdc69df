import type { ReactNode } from 'react';
import { type LinkSource, linksOf, openLink, useLinksVersion } from './links';

/** A line of output, with each of its links as a button. */
export function LinkedLine({ text, source }: { text: string; source: LinkSource }): ReactNode {
  useLinksVersion();
  const links = linksOf(text);
  return (
    <>
      {links.flatMap((link, at) => [
        text.slice(links[at - 1]?.end ?? 0, link.start),
        <button
          key={link.start}
          type="button"
          className="output-link"
          title={link.title}
          onClick={() => openLink(link, source)}
        >
          {text.slice(link.start, link.end)}
        </button>,
      ])}
      {text.slice(links.at(-1)?.end ?? 0)}
    </>
  );
}
