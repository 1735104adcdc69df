import { type RefObject, useLayoutEffect, useState } from 'react';

export const ROW_HEIGHT = 24;
/** Drawn beyond both edges, so that a quick scroll shows no gap. */
export const OVERSCAN = 8 * ROW_HEIGHT;

export interface Viewport {
  top: number;
  height: number;
  width: number;
}

/** The part of a scrolling element that shows. Lists draw only the rows in it. */
export function useViewport(ref: RefObject<HTMLElement | null>): Viewport {
  const [viewport, setViewport] = useState<Viewport>({ top: 0, height: 0, width: 0 });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return undefined;
    const measure = (): void =>
      setViewport({ top: element.scrollTop, height: element.clientHeight, width: element.clientWidth });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure, { passive: true });
    measure();
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, [ref]);
  return viewport;
}

export function indexesBetween(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, offset) => first + offset);
}

/** Of a list whose rows are all of one height. */
export function visibleIndexes({ top, height }: Viewport, count: number, rowHeight = ROW_HEIGHT): number[] {
  const first = Math.max(0, Math.floor((top - OVERSCAN) / rowHeight));
  return indexesBetween(first, Math.min(count - 1, Math.floor((top + height + OVERSCAN) / rowHeight)));
}

export function scrollIntoView(element: HTMLElement | null, top: number, bottom: number): void {
  if (!element) return;
  if (top < element.scrollTop) element.scrollTop = top;
  else if (bottom > element.scrollTop + element.clientHeight) element.scrollTop = bottom - element.clientHeight;
}
