import { flushSync } from 'react-dom';
import type { SearchScope } from '../../app/contract/search';
import { openTab, type Tab } from '../tabs/store';
import { TEXT_ID } from './gestures';
import { SearchView } from './SearchView';
import { SEARCH_TAB_ID } from './scope';
import { clear, useSearch } from './store';

export { stepMatch } from './gestures';

const TAB: Tab = { id: SEARCH_TAB_ID, title: 'Search', icon: 'search', view: <SearchView /> };

/** `text` takes the place of the last search's, unless it is empty. */
export function openSearch(scope: SearchScope | undefined, text = ''): void {
  if (scope && JSON.stringify(scope) !== JSON.stringify(useSearch.getState().scope)) {
    clear();
    useSearch.setState({ scope });
  }
  if (text) useSearch.setState({ text });
  flushSync(() => openTab(TAB));
  const field = document.getElementById(TEXT_ID);
  field?.focus();
  if (field instanceof HTMLInputElement) field.select();
}
