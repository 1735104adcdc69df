import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { YonderError } from '../../app/errors';
import { UNATTENDED } from './client';
import { Link } from './link';

const person = { ...UNATTENDED };

function scripted() {
  const attempts = [];
  const service = {
    connect: (context) =>
      new Promise((resolve, reject) => attempts.push({ ...context, resolve, reject, at: Date.now() })),
    disconnect: vi.fn(),
  };
  return { attempts, link: new Link(service, () => {}) };
}

async function lostLink() {
  const { attempts, link } = scripted();
  const connecting = link.connect(person);
  attempts[0].resolve();
  await connecting;
  attempts.shift().lost(new Error('It was cut.'));
  return { attempts, link };
}

beforeEach(() => vi.useFakeTimers({ now: 0 }));
afterEach(() => vi.useRealTimers());

test('all who wait share one attempt, which ends with the last of them', async () => {
  const { attempts, link } = scripted();
  const callers = [new AbortController(), new AbortController()];
  const waits = callers.map(({ signal }) => link.connect(person, signal));
  callers[0].abort();
  await expect(waits[0]).rejects.toMatchObject({ code: 'cancelled' });
  expect([attempts.length, attempts[0].signal.aborted, link.state.status]).toEqual([1, false, 'connecting']);
  callers[1].abort();
  await expect(waits[1]).rejects.toMatchObject({ code: 'cancelled' });
  expect([attempts[0].signal.aborted, link.state.status]).toEqual([true, 'disconnected']);
});

test('a lost link is tried again without questions, waiting twice as long each time up to 30 s', async () => {
  const { attempts, link } = await lostLink();
  expect(link.state).toEqual({ status: 'reconnecting', reason: 'It was cut.' });
  for (let round = 0; round < 8; round++) {
    await vi.advanceTimersToNextTimerAsync();
    attempts[round].reject(new YonderError('unreachable', 'Refused.'));
    await vi.advanceTimersByTimeAsync(0);
  }
  expect(attempts.map(({ at }, index) => (at - (attempts[index - 1]?.at ?? 0)) / 1000)).toEqual([
    0.5, 1, 2, 4, 8, 16, 30, 30,
  ]);
  expect(attempts.every(({ ui }) => ui === UNATTENDED)).toBe(true);
  await vi.advanceTimersToNextTimerAsync();
  attempts[8].resolve();
  await vi.advanceTimersByTimeAsync(0);
  expect([link.state.status, vi.getTimerCount()]).toEqual(['connected', 0]);
});

test.each(['login-failed', 'host-key', 'needs-input'])('%s ends the retries', async (code) => {
  const { attempts, link } = await lostLink();
  await vi.advanceTimersToNextTimerAsync();
  attempts[0].reject(new YonderError(code, 'No.'));
  await vi.advanceTimersByTimeAsync(600_000);
  expect([attempts.length, link.state]).toEqual([1, { status: 'failed', reason: 'No.' }]);
});

test('a person who asks during a quiet attempt gets their own if that fails', async () => {
  const { attempts, link } = await lostLink();
  await vi.advanceTimersToNextTimerAsync();
  const asking = link.connect(person);
  attempts[0].reject(new YonderError('needs-input', 'A code.'));
  await vi.advanceTimersByTimeAsync(0);
  expect(attempts[1].ui).toBe(person);
  attempts[1].resolve();
  await asking;
  expect(link.state.status).toBe('connected');
});

test('disconnecting ends the retries', async () => {
  const { attempts, link } = await lostLink();
  await link.disconnect();
  await vi.advanceTimersByTimeAsync(600_000);
  expect([attempts.length, link.state.status]).toEqual([0, 'disconnected']);
});
