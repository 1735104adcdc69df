// What the mouse and the keys do in the Problems view.
import type { KeyboardEvent } from 'react';
import { describeProblem } from '../../app/console/model';
import { type ProblemRow, problemsByFile } from '../../app/console/problem-rows';
import { showPanel, togglePanel } from '../panel/store';
import { attempt, showMessage } from '../status/store';
import { focusById } from '../widgets/focus';
import { openLink } from './links';
import { PROBLEMS_PANEL, useConsole } from './store';

export const TREE_ID = 'problems-tree';
export const FILTER_ID = 'problems-filter';

export function toggleProblems(): void {
  togglePanel(PROBLEMS_PANEL);
  focusById(TREE_ID);
}

function setFolded(fileKey: string, isFolded: boolean): void {
  const others = [...useConsole.getState().folded].filter((key) => key !== fileKey);
  useConsole.setState({ folded: new Set(isFolded ? [...others, fileKey] : others) });
}

export function activate({ key, children, problem }: ProblemRow): void {
  const { connection, path, line, column } = problem;
  useConsole.setState({ focused: key });
  if (children) setFolded(key, !useConsole.getState().folded.has(key));
  else openLink({ target: { kind: 'file', path, line, column } }, { connection, folder: '~' });
}

/** Opens the problem after or before the one in focus, round the ends. */
export function stepProblem(step: -1 | 1): void {
  const { sets, filter, focused } = useConsole.getState();
  const rows = problemsByFile(sets, filter).flatMap(({ children = [] }) => children);
  const from = rows.findIndex(({ key }) => key === focused);
  const next = rows.at((from < 0 ? Math.min(step, 0) : from + step) % rows.length);
  if (!next) {
    showMessage({ text: 'There are no problems to go to.', severity: 'info' });
    return;
  }
  showPanel(PROBLEMS_PANEL);
  setFolded(next.fileKey, false);
  activate(next);
}

export function onTreeKey(event: KeyboardEvent, rows: readonly ProblemRow[], index: number, page: number): void {
  const [row, { key }] = [rows[index], event];
  if (!row) return;
  const isCommand = event.ctrlKey || event.metaKey;
  const isOpen = row.children && !useConsole.getState().folded.has(row.key);
  const targets: Record<string, number | undefined> = {
    Home: 0,
    End: rows.length - 1,
    ArrowUp: Math.max(index - 1, 0),
    PageUp: Math.max(index - page, 0),
    ArrowDown: index + 1,
    PageDown: index + page,
    ArrowRight: isOpen ? index + 1 : undefined,
  };
  const target = targets[key];
  if (target !== undefined) useConsole.setState({ focused: (rows[target] ?? rows.at(-1))?.key });
  else if (key === 'ArrowLeft' && !row.children) useConsole.setState({ focused: row.fileKey });
  else if (key === 'ArrowLeft' || key === 'ArrowRight') setFolded(row.fileKey, key === 'ArrowLeft');
  else if (key === 'Enter' || key === ' ') activate(row);
  else if (key === 'f' && isCommand) focusById(FILTER_ID);
  else if (key === 'c' && isCommand) {
    const lines = (row.children ?? [row]).map(({ problem }) => describeProblem(problem));
    attempt('Copy', () => navigator.clipboard.writeText(lines.join('\n')));
  } else return;
  event.preventDefault();
}
