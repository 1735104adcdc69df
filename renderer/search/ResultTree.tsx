import { ChevronRight, LoaderCircle, Square, SquareCheck, SquareMinus } from 'lucide-react';
import { type MouseEvent, type ReactNode, useLayoutEffect, useMemo, useRef } from 'react';
import { baseName, parentPath } from '../../app/files/paths';
import { counted, grouped, printable, quoted } from '../../app/text/printable';
import type { Explorer } from '../../app/tree/explorer';
import { useExplorer } from '../host/store';
import { ROW_HEIGHT, scrollIntoView, useViewport, visibleIndexes } from '../list/useViewport';
import { Icon } from '../widgets/Icon';
import { activate, currentRows, isBranch, isOpen, onResultsKey, RESULTS_ID, tick, tickOf } from './gestures';
import { countHits, type Hit, type Row } from './results';
import { hostName, shortFolder } from './scope';
import { type Run, useSearch } from './store';

/** So much of a line shows before its match, which must be in sight in a narrow view. */
const LEAD = /.{0,28}$/su;

const shown = (text: string): string => printable(text.replaceAll('\t', ' '));

function Line({ before: { text, start, end, clippedStart, clippedEnd }, after }: Hit): ReactNode {
  const head = text.slice(0, start).trimStart();
  const [lead = ''] = LEAD.exec(head) ?? [];
  const match = shown(text.slice(start, end));
  return (
    <span className="label code">
      {(clippedStart || lead !== head) && '…'}
      {shown(lead)}
      {after ? (
        <>
          <del>{match}</del>
          <ins>{shown(after.text.slice(after.start, after.end))}</ins>
        </>
      ) : (
        <mark>{match}</mark>
      )}
      {shown(text.slice(end))}
      {clippedEnd && '…'}
    </span>
  );
}

function hostDetail({ progress, files }: Row & { kind: 'host' }, run: Run): string {
  const { state = 'done', filesRead } = progress ?? {};
  const found = files.length > 0 ? counted(files.length, 'file') : '';
  if (state === 'done') return found || (run.kind === 'search' ? 'no matches' : '');
  const going =
    state === 'connecting' ? 'connecting…' : filesRead ? `${counted(filesRead, 'file')} read…` : 'searching…';
  return [found, state === 'failed' ? 'failed' : run.state === 'running' ? going : 'stopped']
    .filter(Boolean)
    .join(' · ');
}

function contentOf(row: Row, run: Run, explorer: Explorer): ReactNode {
  const entry = (icon: string, label: string, detail = '', title = detail): ReactNode => (
    <>
      <Icon name={icon} />
      <span className="label">{printable(label)}</span>
      <span className="detail" title={printable(title)}>
        {printable(detail)}
      </span>
      {row.files.length > 0 && <span className="badge">{grouped(countHits(row.files))}</span>}
    </>
  );
  switch (row.kind) {
    case 'host':
      return entry(
        row.progress?.state === 'failed' ? 'error' : 'server',
        hostName(explorer, row.connection),
        hostDetail(row, run),
      );
    case 'file': {
      const { connection, path } = row.file;
      return entry('file', baseName(path), shortFolder(run.scope, connection, parentPath(path)), path);
    }
    case 'problems':
      return entry('warning', `${grouped(row.count)} skipped`);
    case 'problem': {
      const { path = '', message } = row.problem;
      return entry(
        'file-broken',
        baseName(path),
        message.replace(quoted(path), () => quoted(baseName(path))),
        `${path}: ${message}`,
      );
    }
    case 'hit':
      return (
        <>
          <span className="line-number">{row.hit.line}</span>
          <Line {...row.hit} />
        </>
      );
  }
}

function ResultRow({
  row,
  index,
  run,
  isFocused,
}: {
  row: Row;
  index: number;
  run: Run;
  isFocused: boolean;
}): ReactNode {
  const explorer = useExplorer();
  const ticked = tickOf(row);
  const Tick = ticked === 'mixed' ? SquareMinus : ticked ? SquareCheck : Square;
  const isBusy = row.kind === 'host' && run.state === 'running' && /ing$/.test(row.progress?.state ?? '');
  const rowProps = {
    id: `${RESULTS_ID}-${index}`,
    role: 'treeitem',
    'aria-level': row.level,
    'aria-selected': isFocused,
    'aria-checked': ticked,
    'aria-expanded': isBranch(row) ? isOpen(row) : undefined,
    style: { transform: `translateY(${index * ROW_HEIGHT}px)`, paddingLeft: row.level * 16 - 12 },
    onClick: () => activate(row),
  };
  const onTick = (event: MouseEvent): void => {
    event.stopPropagation();
    tick(row);
  };
  return (
    <div {...rowProps} className="row" data-kind={row.kind}>
      <span className="twisty">
        {isBusy ? <LoaderCircle className="spin" aria-hidden /> : isBranch(row) && <ChevronRight aria-hidden />}
      </span>
      {ticked !== undefined && <Tick className="tick" aria-hidden onClick={onTick} />}
      {contentOf(row, run, explorer)}
    </div>
  );
}

// Not of the class `list`: keys pressed in one of those act on the selected files.
export function ResultTree({ run }: { run: Run }): ReactNode {
  const { toggled, focused } = useSearch();
  const element = useRef<HTMLDivElement>(null);
  const viewport = useViewport(element);
  // All that currentRows reads from the stores.
  const inputs = [run, toggled, useExplorer()];
  const rows = useMemo(currentRows, inputs);
  const index = useMemo(
    () =>
      Math.max(
        0,
        rows.findIndex(({ key }) => key === focused),
      ),
    [rows, focused],
  );
  const scrolledTo = useRef(focused);
  useLayoutEffect(() => {
    // Not for rows that come in above it, which would take the list from under the user.
    if (scrolledTo.current === focused || viewport.height === 0) return;
    scrolledTo.current = focused;
    scrollIntoView(element.current, index * ROW_HEIGHT, (index + 1) * ROW_HEIGHT);
  }, [focused, index, viewport.height]);
  const drawn = visibleIndexes(viewport, rows.length);
  return (
    <div
      ref={element}
      id={RESULTS_ID}
      role="tree"
      aria-label="Results"
      aria-busy={run.state === 'running'}
      aria-activedescendant={drawn.includes(index) ? `${RESULTS_ID}-${index}` : undefined}
      tabIndex={0}
      data-pane
      hidden={rows.length === 0}
      onKeyDown={(event) => onResultsKey(event, rows, index, Math.max(1, Math.floor(viewport.height / ROW_HEIGHT) - 1))}
    >
      <div className="rows" style={{ height: rows.length * ROW_HEIGHT }}>
        {drawn.map((at) => {
          const row = rows[at] as Row;
          return <ResultRow key={row.key} row={row} index={at} run={run} isFocused={at === index} />;
        })}
      </div>
    </div>
  );
}
