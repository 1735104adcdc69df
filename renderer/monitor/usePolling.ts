import { useEffect, useRef, useSyncExternalStore } from 'react';
import type { ListedNode } from '../../app/tree/nodes';
import { poll } from '../listings/store';
import { useMenu } from '../menu/store';
import { usePanel } from '../panel/store';
import { FOLDER_TAB_ID, useTabs } from '../tabs/store';
import { OFF } from './store';

function onVisibilityChange(listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

function useIsInSight(): boolean {
  const isPageShown = useSyncExternalStore(onVisibilityChange, () => !document.hidden);
  const isTabShown = useTabs(({ active }) => active === FOLDER_TAB_ID);
  const isCovered = usePanel(({ isMaximized }) => isMaximized);
  return isPageShown && isTabShown && !isCovered;
}

/** The pause counts from the end of a look, so a slow host is never asked twice at once. */
export function usePolling(node: ListedNode, seconds: number): void {
  const isInSight = useIsInSight();
  const wasAway = useRef(false);
  useEffect(() => {
    const firstPause = wasAway.current ? 0 : seconds * 1000;
    wasAway.current = !isInSight;
    if (!isInSight || seconds === OFF) return undefined;
    let isOver = false;
    const look = async (): Promise<void> => {
      // Rows stay where they are under an open menu.
      if (!useMenu.getState().popup) await poll(node);
      if (!isOver) timer = setTimeout(look, seconds * 1000);
    };
    let timer = setTimeout(look, firstPause);
    return () => {
      isOver = true;
      clearTimeout(timer);
    };
  }, [node, seconds, isInSight]);
}
