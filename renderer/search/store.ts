import { create } from 'zustand';
import type { SearchQuery, SearchScope } from '../../app/contract/search';
import { hasCode, messageOf } from '../../app/errors';
import type { ReplaceSummary } from '../../app/search/model';
import { queryProblem, splitNames } from '../../app/search/query';
import { call } from '../host/client';
import { type FileHits, hitKey, Results } from './results';

const REDRAW_MS = 80;

export interface Fields {
  text: string;
  regex: boolean;
  caseSensitive: boolean;
  wholeWord: boolean;
  names: string;
  scope: SearchScope;
}

/** One call to the host, and what it has brought. A new object stands for each change in `results`. */
export interface Run {
  kind: 'search' | 'preview' | 'replace';
  state: 'running' | 'done' | 'stopped' | 'failed';
  query: SearchQuery;
  scope: SearchScope;
  replacement: string;
  results: Results;
  limited?: boolean;
  replaced?: Omit<ReplaceSummary, 'skipped'>;
  error?: string;
}

interface SearchState extends Fields {
  isReplacing: boolean;
  replacement: string;
  run?: Run;
  /** The search that a preview started from. */
  searched?: Run;
  /** Keys of rows: those that the user opened or closed, the matches not to replace, and the one in focus. */
  toggled: ReadonlySet<string>;
  leftOut: ReadonlySet<string>;
  focused?: string;
}

export const useSearch = create<SearchState>(() => ({
  text: '',
  regex: false,
  caseSensitive: false,
  wholeWord: false,
  names: '',
  scope: [],
  isReplacing: false,
  replacement: '',
  toggled: new Set(),
  leftOut: new Set(),
}));

let running: AbortController | undefined;

export function queryOf({ text, regex, caseSensitive, wholeWord, names }: Omit<Fields, 'scope'>): SearchQuery {
  return { text, regex, caseSensitive, wholeWord, names: splitNames(names) };
}

export function stop(): void {
  running?.abort();
}

async function start(
  what: Omit<Run, 'state' | 'results' | 'error'>,
  work: (run: Run, signal: AbortSignal, changed: () => void) => Promise<void>,
): Promise<void> {
  stop();
  const controller = new AbortController();
  running = controller;
  const run: Run = { ...what, state: 'running', results: new Results(), error: undefined };
  let timer: ReturnType<typeof setTimeout> | undefined;
  const show = (): void => {
    timer = undefined;
    if (running === controller)
      useSearch.setState({ run: { ...run }, ...(run.kind === 'search' && { searched: run }) });
  };
  show();
  try {
    await work(run, controller.signal, () => {
      timer ??= setTimeout(show, REDRAW_MS);
    });
    run.state = 'done';
  } catch (error) {
    if (hasCode(error, 'cancelled')) run.state = 'stopped';
    else Object.assign(run, { state: 'failed', error: messageOf(error) });
  }
  clearTimeout(timer);
  show();
}

/** Files are being written, which only Stop may end. */
export function isWriting({ run } = useSearch.getState()): boolean {
  return run?.kind === 'replace' && run.state === 'running';
}

export function clear(): void {
  if (isWriting()) return;
  stop();
  running = undefined;
  useSearch.setState({
    run: undefined,
    searched: undefined,
    toggled: new Set(),
    leftOut: new Set(),
    focused: undefined,
  });
}

export function search(): void {
  const state = useSearch.getState();
  const [query, { scope }] = [queryOf(state), state];
  if (isWriting()) return;
  clear();
  if (query.text === '' || queryProblem(query)) return;
  void start({ kind: 'search', query, scope, replacement: '' }, async (run, signal, changed) => {
    const { results } = run;
    const summary = await call(
      'search',
      { query, scope },
      {
        signal,
        onPart({ files, problems, hosts }) {
          for (const { matches, ...place } of files)
            results.add({
              ...place,
              hits: matches.map(({ line, column, length, ...before }) => ({ line, column, length, before })),
            });
          for (const host of hosts) results.hosts.set(host.connection, host);
          results.problems = results.problems.concat(problems);
          changed();
        },
      },
    );
    run.limited = summary.limited;
  });
}

/** What shows follows a switch or the scope at once. */
export function change(fields: Partial<Fields>): void {
  useSearch.setState(fields);
  if (useSearch.getState().run) search();
}

export function showReplace(isReplacing: boolean): void {
  useSearch.setState({ isReplacing });
  const { run, searched } = useSearch.getState();
  if (isReplacing || run?.kind !== 'preview') return;
  stop();
  running = undefined;
  useSearch.setState({ run: searched });
}

/** Whether the results are those of the fields as they are now. */
export function isCurrent(state: SearchState): boolean {
  return JSON.stringify(state.run?.query) === JSON.stringify(queryOf(state));
}

export function canPreview(state: SearchState): boolean {
  const { run, searched } = state;
  return (
    run?.kind !== 'replace' && searched?.state !== 'running' && !!searched?.results.files.length && isCurrent(state)
  );
}

export function preview(): void {
  const state = useSearch.getState();
  const { searched, replacement } = state;
  if (!searched || !canPreview(state)) return;
  const files = searched.results.files.map(({ connection, path }) => ({ connection, path }));
  void start({ ...searched, kind: 'preview', replacement }, ({ query, results }, signal, changed) => {
    results.problems = [...searched.results.problems];
    for (const host of searched.results.hosts.values())
      if (host.state === 'failed') results.hosts.set(host.connection, host);
    return call(
      'previewReplace',
      { query, replacement, files },
      {
        signal,
        onPart(part) {
          if ('problem' in part) results.problems.push(part.problem);
          else {
            const { replacements: hits, ...file } = part.preview;
            results.add({ ...file, hits });
          }
          changed();
        },
      },
    );
  });
}

/** The previewed files, with only the matches that are ticked. */
export function chosenFiles({ run, leftOut }: Pick<SearchState, 'run' | 'leftOut'>): FileHits[] {
  return (run?.kind === 'preview' ? run.results.files : [])
    .map((file) => ({ ...file, hits: file.hits.filter((hit) => !leftOut.has(hitKey(file, hit))) }))
    .filter(({ hits }) => hits.length > 0);
}

export function replace(): void {
  const state = useSearch.getState();
  if (state.run?.kind !== 'preview') return;
  const { query, scope, replacement } = state.run;
  const files = chosenFiles(state).map(({ connection, path, version = '', hits }) => ({
    connection,
    path,
    version,
    matches: hits.map(({ line, column }) => ({ line, column })),
  }));
  const replaced = { matches: 0, files: 0 };
  useSearch.setState({ toggled: new Set() });
  void start({ kind: 'replace', query, scope, replacement, replaced }, async ({ results }, signal, changed) => {
    const { skipped } = await call(
      'replace',
      { query, replacement, files },
      {
        signal,
        onPart({ matches }) {
          replaced.matches += matches;
          replaced.files++;
          changed();
        },
      },
    );
    results.problems = skipped;
  });
}
