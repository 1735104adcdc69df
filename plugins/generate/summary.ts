import { type Change, isWritten } from './output/plan';

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export const STATUS_WORDS: Record<Change['status'], string> = {
  created: 'new',
  changed: 'changed',
  unchanged: 'unchanged',
  kept: 'kept',
  failed: 'left out for errors',
  interrupted: 'perhaps written',
};

/** Such as "2 new, 1 unchanged". */
export function tally(changes: Change[]): string {
  const counts = Object.entries(STATUS_WORDS).map(([status, word]) => ({
    word,
    count: changes.filter((change) => change.status === status).length,
  }));
  return counts.flatMap(({ word, count }) => (count > 0 ? `${count.toLocaleString('en-US')} ${word}` : [])).join(', ');
}

export const shownPath = ({ path }: Change): string => path.replace(/\p{Cc}/gu, '?');

/** A line for each file that should have been written and is not known to be. */
export function unwrittenLines(changes: Change[]): string[] {
  return changes
    .filter(({ status }) => status === 'failed' || status === 'interrupted')
    .map((change) => `${change.status === 'failed' ? 'Not' : 'Perhaps'} written: ${shownPath(change)}`);
}

/** What became of each file, after writing has stopped early. */
export function accountOf(changes: Change[]): string {
  const written = changes.filter(isWritten).map((change) => `Written: ${shownPath(change)}`);
  return [...written, ...unwrittenLines(changes)].join('\n');
}
