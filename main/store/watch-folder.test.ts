import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { watchFolder } from './watch-folder';

afterEach(() => vi.useRealTimers());

test('a folder is polled until it is there, and then tells of its changes itself', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const folder = join(scratchFolder('watch'), 'later');
  const look = vi.fn();
  const looksIn = (ms) => {
    look.mockClear();
    vi.advanceTimersByTime(ms);
    return look.mock.calls.length;
  };
  const stop = watchFolder(folder, look);
  expect(looksIn(1000)).toBe(4);
  mkdirSync(folder);
  expect(looksIn(1000)).toBe(1);
  expect(looksIn(60_000)).toBe(6);

  const told = new Promise((resolve) => look.mockImplementation((_event, name) => resolve(name)));
  writeFileSync(join(folder, 'store.json'), '{}');
  expect(await told).toBe('store.json');
  stop();
  expect(looksIn(60_000)).toBe(0);
});
