import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { YonderError } from '../../../app/errors';
import { search } from './search';
import { collect } from './testing/driver';

const ALL = { shows: () => true, excludes: () => false };
const { signal } = new AbortController();

/** Each folder holds `width` folders, without end. */
function endless(width: number, failure?: (path: string) => Error | undefined) {
  const counts = { open: 0, mostOpen: 0, opened: 0 };
  async function* list(path: string) {
    counts.opened++;
    counts.mostOpen = Math.max(counts.mostOpen, ++counts.open);
    try {
      await nextTurn();
      const error = failure?.(path);
      if (error) throw error;
      yield Array.from({ length: width }, (_, n) => ({ name: `${n}`, path: `${path}/${n}`, type: 'folder' }));
    } finally {
      counts.open--;
    }
  }
  return { list, counts };
}

it('reads many folders at once, rests while nothing is taken, and closes all when left', async () => {
  const files = endless(50);
  const hits = search(files, ['/a'], ALL, signal);
  while (files.counts.opened < 500) await hits.next();
  const { opened } = files.counts;
  for (let turn = 0; turn < 10; turn++) await nextTurn();
  await hits.return(undefined);
  await nextTurn();
  expect(files.counts).toEqual({ open: 0, mostOpen: 128, opened });
});

it('ends in a loop that does not show as a link, and says so', async () => {
  const { resources, warnings } = await collect(search(endless(1), ['/a'], ALL, signal));
  expect(resources).toHaveLength(201);
  expect(warnings).toEqual([expect.stringContaining('1 folder could not be searched')]);
});

it('names only the first few folders that it cannot read, and none that have vanished', async () => {
  const files = endless(6, (path) =>
    path === '/a' ? undefined : new YonderError(path === '/a/0' ? 'not-found' : 'denied', 'No.'),
  );
  expect((await collect(search(files, ['/a'], ALL, signal))).warnings).toEqual([
    '5 folders could not be searched: "/a/1", "/a/2", "/a/3" and 2 others.',
  ]);
});

it('fails when the link is lost', async () => {
  const files = endless(3, (path) => (path === '/a/1/1' ? new YonderError('disconnected', 'Lost.') : undefined));
  await expect(collect(search(files, ['/a'], ALL, signal))).rejects.toThrow('Lost.');
});
