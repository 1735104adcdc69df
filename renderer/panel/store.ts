import type { ReactNode } from 'react';
import { create } from 'zustand';

/** A view of the panel under the tabs. Only the one that shows is mounted. */
export interface PanelView {
  id: string;
  title: string;
  view: ReactNode;
  /** After the title, such as a count. */
  badge?: ReactNode;
}

/** Without `shown`, the panel is hidden. `share` is its height in percent. */
export const usePanel = create<{ shown?: string; isMaximized: boolean; share: number }>(() => ({
  isMaximized: false,
  share: 34,
}));

export function showPanel(id: string): void {
  usePanel.setState({ shown: id });
}

/** For news that should not push aside what the user looks at. */
export function showPanelIfHidden(id: string): void {
  usePanel.setState(({ shown }) => ({ shown: shown ?? id }));
}

export function hidePanel(): void {
  usePanel.setState({ shown: undefined, isMaximized: false });
}

export function togglePanel(id: string): void {
  if (usePanel.getState().shown === id) hidePanel();
  else showPanel(id);
}
