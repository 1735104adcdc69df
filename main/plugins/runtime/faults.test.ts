import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { probe } from './testing/registry';

const CODE = `let calls = 0;
exports.count = () => ++calls;
exports.throwLater = () => new Promise(() => setTimeout(() => { throw new Error('Boom.'); }));
exports.rejectLater = () => new Promise(() => { Promise.reject(new Error('Boom.')); });
exports.exit = () => { console.log('bye'); process.exit(3); };
exports.spin = () => { for (;;); };
exports.spinLater = () => void setImmediate(() => { console.log('spinning'); for (;;); });
exports.flood = () => { for (;;) console.log('x'); };
exports.busy = () => new Promise(() => setInterval(() => {}, 1e6));
exports.never = () => new Promise(() => {});
exports.ask = (ask) => ask();
exports.ignore = (refuse) => void refuse();
let finish;
exports.work = (report) => new Promise((resolve) => { setInterval(() => {}, 1e6); exports.step.report = report; finish = resolve; });
exports.step = async (isLast) => { await exports.step.report(); if (isLast) finish('done'); };`;

/** The watchdog's clock moves only by `pass`. */
async function watched(code = CODE) {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const made = await probe(code);
  const pass = (seconds: number) => vi.advanceTimersByTime(seconds * 1000);
  /** Answers come in order, so after each round trip the watchdog's ping is back too. */
  async function passAwake(seconds: number) {
    for (let second = 0; second < seconds; second++) {
      pass(1);
      await made.call('count');
    }
  }
  return { ...made, pass, passAwake };
}

async function until(holds: () => boolean) {
  while (!holds()) {
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

afterEach(() => void vi.useRealTimers());

describe('a plug-in that crashes', () => {
  it.each([
    ['throwLater', 'The plug-in "Probe" crashed: Boom.', 'index.js', 3],
    ['rejectLater', 'The plug-in "Probe" crashed: Boom.', 'index.js', 4],
    ['exit', 'The plug-in "Probe" ended itself with exit status 3.', 'plugin.json', 1],
  ])('by %s is reported, and starts afresh', async (name, message, file, line) => {
    const { call, registry, info, stopped, root } = await watched();
    const count = await registry.resolve('p', 'count');
    await count();
    const bystander = call('busy').catch((error) => error);
    await expect(call(name)).rejects.toMatchObject({ code: 'plugin', message });
    expect(await bystander).toMatchObject({ message });
    await expect(count()).rejects.toMatchObject({ message });
    expect(info('p').problems).toEqual([{ file: join(root, 'user/p', file), line, severity: 'error', message }]);
    expect(stopped).toEqual(['p']);
    expect(await call('count')).toBe(1);
  });

  it('is not one that leaves a refusal of the host unread', async () => {
    const { call } = await watched();
    await call('count');
    await call('ignore', () => Promise.reject(new Error('No.')));
    expect([await call('count'), await call('count')]).toEqual([2, 3]);
  });
});

describe('a plug-in that never answers', () => {
  it('is stopped after 20 s, however many other calls it answers', async () => {
    const { call, registry, pass, passAwake, stopped, info } = await watched();
    const waiting = (await registry.resolve('p', 'busy'))();
    await passAwake(20);
    expect(stopped).toEqual([]);
    pass(1);
    const message = 'The plug-in "Probe" did not answer and was stopped: it showed no sign of work for 20 s.';
    await expect(waiting).rejects.toMatchObject({ code: 'timeout', message });
    expect(info('p').problems).toMatchObject([{ message }]);
    expect(await call('count')).toBe(1);
  });

  it.each(['spin', 'flood'])('is stopped earlier when it blocks its thread by %s', async (name) => {
    const { call, registry, pass, stopped } = await watched();
    const waiting = (await registry.resolve('p', name))();
    pass(10);
    expect(stopped).toEqual([]);
    pass(1);
    await expect(waiting).rejects.toThrow('it blocked its thread for 10 s');
    expect(await call('count')).toBe(1);
  });

  it('is stopped earlier when its event loop is empty', async () => {
    const { call } = await probe(CODE, { answerLimit: 20_000 });
    await expect(call('never')).rejects.toThrow('it waits for a promise that nothing will settle');
  });

  it('is stopped when it spins with no call pending', async () => {
    const { call, pass, stopped, output, info } = await watched();
    await call('spinLater');
    await until(() => output.length > 0);
    pass(30);
    expect(stopped).toEqual(['p']);
    expect(info('p').problems).toHaveLength(1);
  });

  it('is stopped when it spins as it loads', async () => {
    const { call, pass, output, info } = await watched('console.log("loading"); for (;;);');
    const waiting = call('any');
    await until(() => output.length > 0);
    pass(11);
    await expect(waiting).rejects.toMatchObject({ code: 'timeout' });
    expect(info('p').state).toBe('failed');
  });

  it('is not one that waits an hour for the user', async () => {
    const { call, pass } = await watched();
    const sitInDialog = () => {
      pass(3600);
      return 'yes';
    };
    expect(await call('ask', sitInDialog)).toBe('yes');
  });

  it('is not one that keeps reporting', async () => {
    const { call, registry, passAwake } = await watched();
    const working = (await registry.resolve('p', 'work'))(() => undefined);
    for (const isLast of [false, false, true]) {
      await passAwake(15);
      await call('step', isLast);
    }
    expect(await working).toBe('done');
  });
});

describe('output', () => {
  it('has all arrived, in order, when a call returns', async () => {
    const { call, output } = await probe(`exports.talk = () => {
      for (let n = 0; n < 2000; n++) console.log(n);
      console.error('oops');
      for (const byte of Buffer.from('é')) process.stdout.write(Buffer.of(byte));
    };`);
    await call('talk');
    const lines = Array.from({ length: 2000 }, (_, n) => `${n}\n`);
    expect(output.map(([, , text]) => text).join('')).toBe(`${lines.join('')}oops\né`);
    expect(output[2000]).toEqual(['p', 'stderr', 'oops\n']);
  });

  it('from just before an exit is not lost', async () => {
    const { call, output } = await probe(CODE);
    await call('exit').catch(() => undefined);
    expect(output).toEqual([['p', 'stdout', 'bye\n']]);
  });
});
