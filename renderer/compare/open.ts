import { createElement, lazy } from 'react';
import { openTab } from '../tabs/store';
import { labelOf, nameOf, type Side } from './side';

export type { Side };

const CompareView = lazy(() => import('./CompareView'));

let openings = 0;

/** Opens a tab. The same two sides again use the same tab, and are read anew. */
export function openCompare(left: Side, right: Side): void {
  const keys = [left, right].map((side) => ('text' in side ? [side.label, side.name] : [side.connection, side.path]));
  openTab({
    id: `compare:${JSON.stringify(keys)}`,
    title: [...new Set([left, right].map(nameOf))].join(' ↔ '),
    tooltip: [left, right].map(labelOf).join(' ↔ '),
    icon: 'compare',
    view: createElement(CompareView, { key: ++openings, left, right }),
  });
}
