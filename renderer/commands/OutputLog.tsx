import { type ReactNode, useLayoutEffect, useRef } from 'react';
import type { Span } from '../../app/runs/colours';
import type { JobState } from '../../app/runs/model';
import { type Line, plainText, spansOf, type Transcript } from '../../app/runs/transcript';
import { counted, printable, printableLines } from '../../app/text/printable';
import { type LinkSource, linksOf, openLink, useLinksVersion } from '../console/links';
import { useViewport, visibleIndexes } from '../list/useViewport';

const LINE_HEIGHT = 18;

function classesOf({ style: { colour, background, ...switches } }: Span): string {
  const on = Object.entries(switches).flatMap(([name, isOn]) => (isOn ? `ansi-${name}` : []));
  if (colour !== undefined) on.push(`ansi-${colour}`);
  if (background !== undefined) on.push(`ansi-on ansi-on-${background}`);
  return on.join(' ');
}

/** The characters from `start` to `end`, each in its style. */
function styled(spans: Span[], start: number, end: number): ReactNode[] {
  let next = 0;
  return spans.flatMap((span) => {
    const at = next;
    next += span.text.length;
    const text = span.text.slice(Math.max(0, start - at), Math.max(0, end - at));
    return text ? (
      <span key={at} className={classesOf(span)}>
        {printableLines(text)}
      </span>
    ) : (
      []
    );
  });
}

function OutputLine({ line, source }: { line: Line; source: LinkSource }): ReactNode {
  const [spans, text] = [spansOf(line), plainText(line)];
  const isCommand = line.stream === 'step';
  const links = isCommand ? [] : linksOf(text);
  return (
    <div className={`output-line ${line.stream === 'note' ? 'remark' : line.stream}`}>
      {isCommand && <span className="prompt">{printable(source.folder)} $ </span>}
      {links.map((link, at) => [
        styled(spans, links[at - 1]?.end ?? 0, link.start),
        <button
          key="link"
          type="button"
          className="output-link"
          title={link.title}
          onClick={() => openLink(link, source)}
        >
          {styled(spans, link.start, link.end)}
        </button>,
      ])}
      {styled(spans, links.at(-1)?.end ?? 0, text.length)}
    </div>
  );
}

/** Draws only the lines in sight. It follows the end until the user scrolls away. */
export function OutputLog({ transcript, job }: { transcript: Transcript; job: JobState }): ReactNode {
  const { lines, dropped } = transcript;
  const ref = useRef<HTMLDivElement>(null);
  const viewport = useViewport(ref);
  const last = useRef({ dropped, end: 0 });
  useLinksVersion();
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const end = element.scrollHeight - element.clientHeight;
    if (element.scrollTop >= Math.min(end, last.current.end) - 2) element.scrollTop = end;
    else if (dropped > last.current.dropped) element.scrollTop -= (dropped - last.current.dropped) * LINE_HEIGHT;
    last.current = { dropped, end };
  });
  const sourceOf = (line: Line): LinkSource => ({
    connection: job.connection,
    folder: line.step?.folder ?? '~',
    above: () =>
      lines
        .slice(0, Math.max(0, lines.indexOf(line)))
        .filter(({ step }) => step === line.step)
        .map(plainText),
  });
  const indexes = visibleIndexes(viewport, lines.length, LINE_HEIGHT);
  const [first = 0] = indexes;
  return (
    <>
      {dropped > 0 && <small>{counted(dropped, 'earlier line')} not kept</small>}
      <div ref={ref} className="output-log" role="log" aria-label="Output" aria-live="off" data-pane tabIndex={0}>
        <div style={{ height: lines.length * LINE_HEIGHT, paddingTop: first * LINE_HEIGHT }}>
          {lines.slice(first, first + indexes.length).map((line, at) => (
            <OutputLine key={dropped + first + at} line={line} source={sourceOf(line)} />
          ))}
        </div>
      </div>
    </>
  );
}
