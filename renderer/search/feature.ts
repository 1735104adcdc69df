import type { Feature } from '../feature';
import { attempt } from '../status/store';
import { useTabs } from '../tabs/store';
import { SEARCH_TAB_ID, scopeInView, scopeOf } from './scope';

function withView(use: (view: typeof import('./open')) => void): void {
  attempt('Search', () => import('./open').then(use));
}

/** From a list it looks in what that shows. From elsewhere it goes back to the open search, with the selected text. */
function searchInView(): void {
  const isOpen = useTabs.getState().tabs.some(({ id }) => id === SEARCH_TAB_ID);
  const focused = document.activeElement;
  const scope = !isOpen || focused?.closest('.list') ? scopeInView() : undefined;
  const selected = focused?.closest('.cm-editor') ? String(getSelection()) : '';
  withView(({ openSearch }) => openSearch(scope, selected.includes('\n') ? '' : selected));
}

export const searchFeature: Feature = {
  actions: {
    'yonder.search': (nodes) => withView(({ openSearch }) => openSearch(scopeOf(nodes))),
    'yonder.searchHost': (nodes) => withView(({ openSearch }) => openSearch(scopeOf(nodes))),
    'yonder.openSearch': searchInView,
    'yonder.nextMatch': () => withView(({ stepMatch }) => stepMatch(1)),
    'yonder.previousMatch': () => withView(({ stepMatch }) => stepMatch(-1)),
  },
};
