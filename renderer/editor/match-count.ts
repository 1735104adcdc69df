import { getSearchQuery, type SearchQuery, searchPanelOpen } from '@codemirror/search';
import type { EditorState } from '@codemirror/state';
import { type EditorView, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { counted } from '../../app/text/printable';
import { MatchedQuery } from './matched-query';

/** Counting holds up the window, so it has limits and waits for a pause in the typing. */
const LONGEST_COUNTED = 500_000;
const MOST_COUNTED = 1000;
const PAUSE_MS = 100;

export function describeMatches(state: EditorState, query: SearchQuery): string {
  if (!query.valid) return query.search && 'Not a valid expression';
  if (query instanceof MatchedQuery) {
    const outcome = query.outcomeFor(state);
    if (!outcome?.matches) return outcome?.problem ?? 'Searching…';
  } else if (state.doc.length > LONGEST_COUNTED) return '';
  const { from, to } = state.selection.main;
  const cursor = query.getCursor(state);
  let [total, current] = [0, 0];
  for (let next = cursor.next(); !next.done; next = cursor.next()) {
    if (++total > MOST_COUNTED) return `Over ${counted(MOST_COUNTED, 'match', 'matches')}`;
    if (next.value.from === from && next.value.to === to) current = total;
  }
  if (total === 0) return 'No matches';
  return `${current ? `${current} of ` : ''}${counted(total, 'match', 'matches')}`;
}

/** Adds to CodeMirror's find panel how many matches there are. */
export const matchCount = ViewPlugin.define((view: EditorView) => {
  const label = Object.assign(document.createElement('output'), { className: 'match-count' });
  let timer: number | undefined;
  const show = (): void => {
    view.dom.querySelector('.cm-search')?.append(label);
    label.textContent = describeMatches(view.state, getSearchQuery(view.state));
  };
  return {
    update({ state, transactions }: ViewUpdate): void {
      if (transactions.length === 0) return;
      clearTimeout(timer);
      if (searchPanelOpen(state)) timer = window.setTimeout(show, PAUSE_MS);
    },
    destroy: () => clearTimeout(timer),
  };
});
