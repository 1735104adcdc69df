import { ChevronRight } from 'lucide-react';
import { type ReactNode, useLayoutEffect, useMemo, useRef } from 'react';
import { type ProblemSet, SEVERITIES } from '../../app/console/model';
import { type ProblemRow, problemsByFile } from '../../app/console/problem-rows';
import { baseName, parentPath } from '../../app/files/paths';
import { counted, grouped, printable } from '../../app/text/printable';
import { useExplorer } from '../host/store';
import { ROW_HEIGHT, scrollIntoView, useViewport, visibleIndexes } from '../list/useViewport';
import { hostName } from '../search/scope';
import { Icon } from '../widgets/Icon';
import { activate, onTreeKey, TREE_ID } from './gestures';
import { ProblemsTools } from './ProblemsTools';
import { useConsole } from './store';

const NOUNS = { error: 'error', warning: 'warning', info: 'note' };

function FileLabel({ row: { problem, children = [] } }: { row: ProblemRow }): ReactNode {
  const place = printable(
    `${hostName(useExplorer(), problem.connection)}:${problem.path.includes('/') ? parentPath(problem.path) : '~'}`,
  );
  return (
    <>
      <Icon name="file" />
      <span className="label">{printable(baseName(problem.path))}</span>
      <span className="detail" title={place}>
        {place}
      </span>
      <span className="badge">{grouped(children.length)}</span>
    </>
  );
}

function ProblemLabel({ row: { problem } }: { row: ProblemRow }): ReactNode {
  const { severity, message, line, column, source } = problem;
  return (
    <>
      <span role="img" aria-label={NOUNS[severity]} className={`severity ${severity}`}>
        <Icon name={severity} />
      </span>
      <span className="label" title={`${printable(message)}\n${printable(source)}`}>
        {printable(message)}
      </span>
      {line && <span className="position">line {column ? `${line}:${column}` : line}</span>}
      <span className="detail" title={printable(source)}>
        {printable(source)}
      </span>
    </>
  );
}

function Tree({ files }: { files: ProblemRow[] }): ReactNode {
  const { folded, focused } = useConsole();
  const element = useRef<HTMLDivElement>(null);
  const viewport = useViewport(element);
  const rows = useMemo(
    () => files.flatMap((file) => (folded.has(file.key) ? file : [file, ...(file.children ?? [])])),
    [files, folded],
  );
  const index = Math.max(
    rows.findIndex(({ key }) => key === focused),
    0,
  );
  useLayoutEffect(() => scrollIntoView(element.current, index * ROW_HEIGHT, (index + 1) * ROW_HEIGHT), [index]);
  const drawn = visibleIndexes(viewport, rows.length);
  return (
    <div
      ref={element}
      id={TREE_ID}
      role="tree"
      aria-label="Problems"
      aria-activedescendant={drawn.includes(index) ? `${TREE_ID}-${index}` : undefined}
      tabIndex={0}
      data-pane
      onKeyDown={(event) => onTreeKey(event, rows, index, Math.ceil(viewport.height / ROW_HEIGHT))}
    >
      <div className="rows" style={{ height: rows.length * ROW_HEIGHT }}>
        {drawn.map((at) => {
          const row = rows[at] as ProblemRow;
          const item = {
            id: `${TREE_ID}-${at}`,
            role: 'treeitem',
            'aria-level': row.children ? 1 : 2,
            'aria-selected': at === index,
            'aria-expanded': row.children && !folded.has(row.key),
            style: { transform: `translateY(${at * ROW_HEIGHT}px)` },
            onClick: () => activate(row),
          };
          return (
            <div key={row.key} {...item} className="row">
              <span className="twisty">{row.children && <ChevronRight aria-hidden />}</span>
              {row.children ? <FileLabel row={row} /> : <ProblemLabel row={row} />}
            </div>
          );
        })}
      </div>
    </div>
  );
}

function summaryOf(files: ProblemRow[], sets: ProblemSet[]): string {
  if (files.length === 0) return sets.length > 0 ? 'All are hidden' : 'No problems';
  const rows = files.flatMap(({ children = [] }) => children);
  const counts = SEVERITIES.flatMap((severity) => {
    const count = rows.filter(({ problem }) => problem.severity === severity).length;
    return count > 0 ? counted(count, NOUNS[severity]) : [];
  });
  const omitted = sets.reduce((sum, set) => sum + set.omitted, 0);
  return `${counts.join(', ')} in ${counted(files.length, 'file')}${omitted > 0 ? ` · ${counted(omitted, 'more problem')} not listed` : ''}`;
}

export function ProblemsPane(): ReactNode {
  const { sets, filter } = useConsole();
  const files = useMemo(() => problemsByFile(sets, filter), [sets, filter]);
  return (
    <div className="pane problems-view">
      <div className="panel-bar">
        <p role="status">{summaryOf(files, sets)}</p>
        <ProblemsTools />
      </div>
      {files.length > 0 ? (
        <Tree files={files} />
      ) : (
        <p className="empty">
          {sets.length > 0
            ? 'No problem fits the filter.'
            : 'The errors and warnings of commands and builds show here.'}
        </p>
      )}
    </div>
  );
}
