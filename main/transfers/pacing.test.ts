import { setMaxListeners } from 'node:events';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { delay } from '../../app/abort';
import { Speedometer } from '../../app/transfers/summary';
import { joinSmall } from '../connectors/files/buffers';
import { numberedName } from './clash';
import { Flow } from './flow';
import { Throttle } from './throttle';

const PIECE = 64 * 1024;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it.each([500, 5000, 50_000])(
  'fills a link of %i bytes a millisecond, and keeps its queue short (F28)',
  async (rate) => {
    const flow = new Flow(Date.now);
    let [freeAt, carried, wait] = [0, 0, 0];
    const send = async () => {
      freeAt = Math.max(freeAt, Date.now()) + PIECE / rate;
      wait = freeAt - Date.now();
      await delay(wait + 50);
      carried += PIECE;
    };
    const worker = async () => {
      for (;;) await flow.carry(PIECE, send);
    };
    for (let count = 0; count < 200; count++) void worker();
    const duration = 150_000_000 / rate;
    await vi.advanceTimersByTimeAsync(duration);
    expect(carried / duration / rate).toBeGreaterThan(0.9);
    expect(wait).toBeLessThan(300 + (3 * PIECE) / rate);
  },
);

it('holds the bandwidth limit, and follows a new one at once', async () => {
  const throttle = new Throttle();
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  throttle.bytesPerSecond = 100_000;
  let taken = 0;
  for (let count = 0; count < 1000; count++) void throttle.take(10_000, stop.signal)?.then(() => (taken += 10_000));
  await vi.advanceTimersByTimeAsync(10_000);
  expect(taken / 1_000_000).toBeCloseTo(1, 1);
  throttle.bytesPerSecond = undefined;
  await vi.advanceTimersByTimeAsync(100);
  expect(taken).toBe(10_000_000);
});

it('gives the speed of the last seconds, and the time left', () => {
  const meter = new Speedometer();
  for (let second = 0; second < 10; second++) meter.read(second * 1000, Math.min(second, 5) * 9000 + second * 100, 0);
  expect(meter.read(10_000, 46_000, 1000)).toEqual({ bytesPerSecond: 100, secondsLeft: 10 });
});

it('numbers a name before its extension, each number another way', () => {
  expect(['a.txt', '.profile', 'a (2).txt'].map((name) => numberedName(name, 3, false))).toEqual([
    'a (3).txt',
    '.profile (3)',
    'a (3).txt',
  ]);
  fc.assert(
    fc.property(
      fc.string({ minLength: 1 }),
      fc.boolean(),
      (name, isFolder) => numberedName(name, 2, isFolder) !== numberedName(name, 3, isFolder),
    ),
  );
});

it('joins chunks without changing their bytes', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(0, 5, PIECE)), (sizes) => {
      const chunks = sizes.map((size, index) => Buffer.alloc(size, index));
      return Buffer.concat(joinSmall(chunks)).equals(Buffer.concat(chunks));
    }),
  );
});
