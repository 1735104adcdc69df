import { expect, it, vi } from 'vitest';
import { pace } from './pace';

it('lets other work run between the slices, and leaves nobody waiting', async () => {
  let [clock, done, doneBefore, mostInTurn] = [0, 0, 0, 0];
  const now = vi.spyOn(performance, 'now').mockImplementation(() => clock);
  const watch = () => {
    mostInTurn = Math.max(mostInTurn, done - doneBefore);
    doneBefore = done;
    if (done < 1000) setImmediate(watch);
  };
  setImmediate(watch);
  const work = async () => {
    for (let step = 0; step < 100; step++) {
      await pace();
      clock++;
      done++;
    }
  };
  await Promise.all(Array.from({ length: 10 }, work));
  now.mockRestore();
  expect(done).toBe(1000);
  expect(mostInTurn).toBeLessThan(50);
});
