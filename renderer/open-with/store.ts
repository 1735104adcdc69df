import { create } from 'zustand';
import type { OpenCopy } from '../../app/contract/open-with';
import { showPanel, showPanelIfHidden } from '../panel/store';

export const COPIES_PANEL = 'open-with';

export const useCopies = create<{ copies: OpenCopy[] }>(() => ({ copies: [] }));

export const needsUser = ({ status }: OpenCopy): boolean => status !== 'watching' && status !== 'uploading';

/** The view opens for a new copy, and comes to the front for one that is not uploaded. */
export function followCopies(copies: OpenCopy[]): void {
  const before = new Map(useCopies.getState().copies.map(({ id, status }) => [id, status]));
  const news = copies.filter(({ id, status }) => before.get(id) !== status);
  useCopies.setState({ copies });
  if (news.some(needsUser)) showPanel(COPIES_PANEL);
  else if (news.some(({ id }) => !before.has(id))) showPanelIfHidden(COPIES_PANEL);
}
