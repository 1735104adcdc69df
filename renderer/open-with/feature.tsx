import type { Feature } from '../feature';
import { call } from '../host/client';
import { togglePanel } from '../panel/store';
import { CopiesBadge, CopiesPane } from './CopiesPane';
import { COPIES_PANEL, followCopies } from './store';

export const openWithFeature: Feature = {
  actions: { 'yonder.showOpenCopies': () => togglePanel(COPIES_PANEL) },
  panel: { id: COPIES_PANEL, title: 'Open With', view: <CopiesPane />, badge: <CopiesBadge /> },
  // It ends only when the host goes away, which the page says by itself.
  start: () => void call('followCopies', {}, { onPart: followCopies }).catch(() => {}),
};
