import { flushSync } from 'react-dom';
import { focusOpenView } from '../panes';
import { openTab, type Tab } from '../tabs/store';

/** Opens a tab whose view is loaded, and gives it the focus. */
export function openPage(tab: Tab): void {
  flushSync(() => openTab(tab));
  focusOpenView();
}
