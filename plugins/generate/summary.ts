import type { Change } from './output/plan';

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export const STATUS_WORDS: Record<Change['status'], string> = {
  created: 'new',
  changed: 'changed',
  unchanged: 'unchanged',
  kept: 'kept',
  failed: 'left out for errors',
};

/** Such as "2 new, 1 unchanged". */
export function tally(changes: Change[]): string {
  const counts = Object.entries(STATUS_WORDS).map(([status, word]) => ({
    word,
    count: changes.filter((change) => change.status === status).length,
  }));
  return counts.flatMap(({ word, count }) => (count > 0 ? `${count.toLocaleString('en-US')} ${word}` : [])).join(', ');
}
