import { type RefObject, useLayoutEffect, useRef } from 'react';
import { useViewport } from '../list/useViewport';

/** For a tab list: keeps its selected tab in view when the list's width or one of `inputs` changes. */
export function useShownTab(...inputs: unknown[]): RefObject<HTMLDivElement | null> {
  const list = useRef<HTMLDivElement>(null);
  const { width } = useViewport(list);
  useLayoutEffect(() => {
    list.current?.querySelector('[aria-selected=true]')?.scrollIntoView({ inline: 'nearest', block: 'nearest' });
  }, [width, ...inputs]);
  return list;
}
