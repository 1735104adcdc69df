// What the mouse and the keys do in the results.
import type { KeyboardEvent } from 'react';
import { openFile } from '../editor/open';
import { currentExplorer } from '../host/store';
import { attempt } from '../status/store';
import { focusById } from '../widgets/focus';
import { hitKey, type Row } from './results';
import { keyOf } from './scope';
import { useSearch } from './store';

export const RESULTS_ID = 'search-results';
export const TEXT_ID = 'search-text';

export function isBranch(row: Row): boolean {
  return row.kind === 'host' ? !row.isEmpty : row.kind === 'file' || row.kind === 'problems';
}

/** What could not be searched is folded away at first. What was not replaced is not. */
export function isOpen({ kind, key }: Pick<Row, 'kind' | 'key'>): boolean {
  const { run, toggled } = useSearch.getState();
  return (kind !== 'problems' || run?.kind === 'replace') !== toggled.has(key);
}

export function currentRows(opens = isOpen): Row[] {
  const connections = currentExplorer().connections.map(({ id }) => id);
  return useSearch.getState().run?.results.rows(connections, opens) ?? [];
}

function changed(keys: ReadonlySet<string>, these: readonly string[], isIn: boolean): Set<string> {
  const result = new Set(keys);
  for (const key of these) result[isIn ? 'add' : 'delete'](key);
  return result;
}

function fold({ key }: Row): void {
  useSearch.setState(({ toggled }) => ({ toggled: changed(toggled, [key], !toggled.has(key)) }));
}

export function foldAll(): void {
  const { run, toggled } = useSearch.getState();
  const files = run?.results.files.map(keyOf) ?? [];
  useSearch.setState({
    toggled: changed(
      toggled,
      files,
      files.some((key) => !toggled.has(key)),
    ),
  });
}

function hitKeysOf(row: Row): string[] {
  return row.kind === 'hit' ? [row.key] : row.files.flatMap((file) => file.hits.map((hit) => hitKey(file, hit)));
}

/** Whether the row's matches are to be replaced; undefined where there is no such choice. */
export function tickOf(row: Row): boolean | 'mixed' | undefined {
  const { run, leftOut } = useSearch.getState();
  if (run?.kind !== 'preview' || row.files.length === 0) return undefined;
  if (leftOut.size === 0) return true;
  const keys = hitKeysOf(row);
  const out = keys.filter((key) => leftOut.has(key)).length;
  return out === 0 || (out < keys.length && 'mixed');
}

export function tick(row: Row): void {
  useSearch.setState(({ leftOut }) => ({
    leftOut: changed(leftOut, hitKeysOf(row), tickOf(row) === true),
    focused: row.key,
  }));
}

export function activate(row: Row): void {
  useSearch.setState({ focused: row.key });
  if (isBranch(row)) fold(row);
  if (row.kind !== 'hit') return;
  const [{ connection, path }, { line, column, length }] = [row.file, row.hit];
  openFile({ connection, path }, { line, column, length });
}

/** Opens the match after or before the one in focus, round the ends and into closed files. */
export function stepMatch(step: -1 | 1): void {
  const rows = currentRows(() => true);
  if (step < 0) rows.reverse();
  const { focused, toggled } = useSearch.getState();
  const from = rows.findIndex(({ key }) => key === focused) + 1;
  const next = [...rows.slice(from), ...rows].find((row) => row.kind === 'hit');
  if (next?.kind !== 'hit') return;
  useSearch.setState({ toggled: changed(toggled, [next.file.connection, keyOf(next.file)], false) });
  activate(next);
}

function textOf(row: Row): string {
  if (row.kind === 'hit') return `${row.file.path}:${row.hit.line}:${row.hit.column}: ${row.hit.before.text}`;
  if (row.kind === 'problem') return `${row.problem.path}: ${row.problem.message}`;
  return row.files.map(({ path }) => path).join('\n');
}

export function onResultsKey(event: KeyboardEvent, rows: readonly Row[], index: number, page: number): void {
  const row = rows[index];
  if (!row) return;
  const { key } = event;
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: page,
    PageUp: -page,
    End: rows.length,
    Home: -rows.length,
  };
  const move = (step: number): void =>
    useSearch.setState({ focused: rows[Math.max(0, Math.min(rows.length - 1, index + step))]?.key });
  const isUnfolded = isBranch(row) && isOpen(row);
  if (key === 'ArrowUp' && index === 0) focusById(TEXT_ID);
  else if (steps[key]) move(steps[key]);
  else if (key === 'ArrowRight' && isUnfolded) move(1);
  else if ((key === 'ArrowRight' && isBranch(row)) || (key === 'ArrowLeft' && isUnfolded)) fold(row);
  else if (key === 'ArrowLeft') useSearch.setState({ focused: row.parent ?? row.key });
  else if (key === ' ' && tickOf(row) !== undefined) tick(row);
  else if (key === 'Enter' || key === ' ') activate(row);
  else if (key === 'c' && (event.ctrlKey || event.metaKey))
    attempt('Copy', () => navigator.clipboard.writeText(textOf(row)));
  else return;
  event.preventDefault();
}
