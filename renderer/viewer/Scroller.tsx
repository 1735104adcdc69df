// The engine scrolls, wraps and selects a few screens of rows, which are exchanged before their edge shows.
import {
  type ClipboardEvent,
  type CSSProperties,
  type ReactNode,
  useEffect,
  useId,
  useLayoutEffect,
  useRef,
} from 'react';
import type { Jump, ViewerModel } from './model';
import { HexRow, TextRow } from './RowView';
import { indexAt, type Row } from './rows';
import { Scrollbar } from './Scrollbar';

const LINE_HEIGHT = 18;

const elementAt = (scroller: HTMLElement, index: number): HTMLElement | undefined =>
  scroller.firstElementChild?.children[index] as HTMLElement | undefined;

function indexAtHeight(scroller: HTMLElement, count: number, height: number): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((elementAt(scroller, middle)?.offsetTop ?? 0) <= height) low = middle;
    else high = middle - 1;
  }
  return low;
}

function scrollTo(scroller: HTMLElement, rows: Row[], { offset, align }: Jump): void {
  const element = elementAt(scroller, indexAt(rows, offset));
  if (align === 'end') scroller.scrollTop = scroller.scrollHeight;
  else if (align === 'top') scroller.scrollTop = element?.offsetTop ?? 0;
  else (element?.querySelector('mark') ?? element)?.scrollIntoView({ block: 'center', inline: 'nearest' });
}

/** The pieces of a long line are copied as the one line that they are. */
function copy(event: ClipboardEvent): void {
  const selection = getSelection();
  if (!selection || selection.isCollapsed) return;
  event.clipboardData.setData('text/plain', selection.getRangeAt(0).toString());
  event.preventDefault();
}

export function Scroller({ model, rows }: { model: ViewerModel; rows: Row[] }): ReactNode {
  const { jump, marked, encoding, wraps, size } = model.use();
  const id = useId();
  const ref = useRef<HTMLElement>(null);
  /** `top` is the first row on the screen, and how far it is scrolled out. */
  const place = useRef<{ top?: { start: number; hidden: number }; jump?: Jump; asked?: number }>({});
  const settle = useRef(() => {});
  const isHex = model.mode === 'hex';

  function measure(): void {
    const scroller = ref.current;
    if (!scroller?.clientHeight) return;
    const { scrollTop, clientHeight, scrollHeight } = scroller;
    const index = indexAtHeight(scroller, rows.length, scrollTop + 1);
    const [top, bottom] = [rows[index], rows[indexAtHeight(scroller, rows.length, scrollTop + clientHeight - 1)]];
    const { start = 0 } = top ?? {};
    const { end = 0 } = bottom ?? {};
    const below = scrollHeight - scrollTop - clientHeight;
    const selection = getSelection();
    place.current.top = { start, hidden: scrollTop - (elementAt(scroller, index)?.offsetTop ?? 0) };
    model.screen.rows = Math.ceil(clientHeight / LINE_HEIGHT);
    model.screen.hasSelection = selection?.isCollapsed === false && scroller.contains(selection.anchorNode);
    model.screen.isAtEnd = below < 2 && (model.screen.isAtEnd || end >= size);
    const { shown } = model.state;
    if (shown.start !== start || shown.end !== end) model.set({ shown: { start, end } });
    const lacksBefore = scrollTop < 1.5 * clientHeight && (rows[0]?.start ?? 0) > 0;
    const lacksAfter = below < 1.5 * clientHeight && (rows.at(-1)?.end ?? size) < size;
    if ((lacksBefore || lacksAfter) && place.current.asked !== start) model.want(start);
    place.current.asked = start;
  }

  settle.current = () => {
    const scroller = ref.current;
    if (!scroller?.clientHeight) return;
    const { top, jump: done } = place.current;
    if (jump && jump !== done) {
      scrollTo(scroller, rows, jump);
      place.current = { jump };
      model.screen.isAtEnd = jump.align === 'end';
    } else if (model.screen.isAtEnd && model.state.follows) scroller.scrollTop = scroller.scrollHeight;
    else if (top) {
      // The engine's own anchoring mostly holds the place, and unlike this it does not stop a scroll that glides.
      const wanted = (elementAt(scroller, indexAt(rows, top.start))?.offsetTop ?? 0) + top.hidden;
      if (Math.abs(scroller.scrollTop - wanted) > 1) scroller.scrollTop = wanted;
    }
    measure();
  };
  useLayoutEffect(() => settle.current(), [rows, jump, wraps]);
  useEffect(() => {
    const observer = new ResizeObserver(() => settle.current());
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);

  const RowOfMode = isHex ? HexRow : TextRow;
  const last = rows.at(-1);
  const digits = isHex ? Math.max(8, size.toString(16).length) : Math.max(4, String(last?.line ?? '').length);
  const isMarked = ({ start, end }: Row): boolean =>
    marked !== undefined && marked.start < end && Math.max(marked.end, marked.start + 1) > start;
  return (
    <div className="viewer-body">
      <section
        id={id}
        ref={ref}
        className={`viewer-rows${wraps && !isHex ? ' wraps' : ''}`}
        style={{ '--gutter': `${digits + 3}ch` } as CSSProperties}
        aria-label="Contents"
        tabIndex={0}
        data-pane
        onScroll={measure}
        onCopy={copy}
      >
        <div>
          {rows.map((row) => (
            <RowOfMode key={row.start} row={row} encoding={encoding} marked={isMarked(row) ? marked : undefined} />
          ))}
        </div>
        {rows.length === 0 && (
          <p className="empty">{size === 0 ? 'The file is empty.' : 'The file has become shorter. Reload it.'}</p>
        )}
      </section>
      <Scrollbar model={model} controls={id} />
    </div>
  );
}
