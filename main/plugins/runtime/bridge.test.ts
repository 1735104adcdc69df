import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { YonderError } from '../../../app/errors';
import { probe } from './testing/registry';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

describe('data', () => {
  const ECHO = 'exports.echo = (value) => value;';

  it('comes back equal', async () => {
    const { call } = await probe(ECHO);
    const anything = fc.anything({ withBigInt: true, withDate: true, withMap: true, withSet: true });
    await fc.assert(fc.asyncProperty(anything, async (value) => void expect(await call('echo', value)).toEqual(value)));
  });

  it('keeps lone surrogates, bytes, cycles and a key named __proto__', async () => {
    const { call } = await probe(ECHO);
    const value = JSON.parse('{"__proto__": {"a": 1}, "name": "caf\\udce9"}');
    Object.assign(value, { self: value, bytes: Buffer.from('abc') });
    const back = await call('echo', value);
    expect(back.name).toBe('caf\udce9');
    expect(back.self).toBe(back);
    expect(Object.keys(back)).toContain('__proto__');
    expect(back.a).toBeUndefined();
    expect(back.bytes).toEqual(new Uint8Array([97, 98, 99]));
    expect(back.bytes.buffer.byteLength).toBe(3);
  });

  it('is refused when it is nested without end, and the plug-in goes on', async () => {
    const { call } = await probe(`${ECHO} class N { get next() { return new N(); } } exports.deep = () => new N();`);
    await expect(call('deep')).rejects.toMatchObject({ code: 'too-large' });
    expect(await call('echo', 1)).toBe(1);
  });
});

describe('functions and objects', () => {
  it('calls methods of instances with their this, and reads getters', async () => {
    const { registry } = await probe(`
      class Base { #count = 0; add(n) { return (this.#count += n); } get label() { return 'counter'; } }
      exports.Counter = class extends Base {
        timer = setInterval(() => {}, 1e6);
        nested = { step: 5, twice() { return this.step * 2; } };
        get broken() { throw new Error('not yet'); }
      };`);
    const counter = await registry.resolve('p', 'com.acme.Counter');
    expect([await counter.add(2), await counter.add(3), counter.label]).toEqual([2, 5, 'counter']);
    expect(await counter.nested.twice()).toBe(10);
  });

  it('hands an object with methods back as the original, in both directions', async () => {
    const { call } = await probe(`
      const service = new (class { connect() {} })();
      exports.make = () => service;
      exports.isMine = (context) => context.service === service;
      exports.echo = (value) => value;`);
    expect(await call('isMine', { service: await call('make') })).toBe(true);
    const [ours, callback] = [{ method() {} }, () => 1];
    const back = await call('echo', [ours, new Map([['key', callback]])]);
    expect(back[0]).toBe(ours);
    expect(back[1].get('key')).toBe(callback);
  });

  it('keeps the name, code, message and cause of errors', async () => {
    const { call } = await probe(`
      exports.fail = () => { throw Object.assign(new RangeError('Too far.', { cause: new Error('Why.') }), { code: 'invalid' }); };
      exports.failWithText = () => { throw 'text'; };
      exports.look = (run) => run().catch((e) => [e instanceof Error, e.name, e.code, e.message]);`);
    const expected = { name: 'RangeError', code: 'invalid', message: 'Too far.', cause: { message: 'Why.' } };
    await expect(call('fail')).rejects.toMatchObject(expected);
    await expect(call('failWithText')).rejects.toBe('text');
    const refuse = () => Promise.reject(new YonderError('denied', 'No.'));
    expect(await call('look', refuse)).toEqual([true, 'YonderError', 'denied', 'No.']);
  });

  it('releases a value once its proxy is collected, and keeps one whose method is still held', async () => {
    const { call } = await probe(`
      require('node:v8').setFlagsFromString('--expose-gc');
      const gc = require('node:vm').runInNewContext('gc');
      const made = [];
      exports.make = (name) => { const value = { name, read() { return this.name; } }; made.push(new WeakRef(value)); return value; };
      exports.alive = () => { gc(); return made.flatMap((ref) => ref.deref()?.name ?? []); };`);
    const { read } = await call('make', 'held');
    await call('make', 'dropped').then(() => undefined);
    await vi.waitFor(async () => {
      collectGarbage();
      expect(await call('alive')).toEqual(['held']);
    }, 30_000);
    expect(await read()).toBe('held');
  });
});

describe('signals', () => {
  it('reach the plug-in, while the call returns without waiting for it', async () => {
    const { call } = await probe(`
      exports.wait = ({ signal, started, saw }) => new Promise(() => { signal.onabort = () => saw(); started(); });`);
    const controller = new AbortController();
    const saw = vi.fn();
    const waiting = call('wait', { signal: controller.signal, started: () => controller.abort(), saw });
    await expect(waiting).rejects.toMatchObject({ code: 'cancelled' });
    await vi.waitFor(() => expect(saw).toHaveBeenCalledOnce(), 30_000);
  });

  it('cancel a call to a plug-in that spins', async () => {
    const { call } = await probe('exports.spin = ({ started }) => { started(); for (;;); };');
    const controller = new AbortController();
    const spinning = call('spin', { signal: controller.signal, started: () => controller.abort() });
    await expect(spinning).rejects.toMatchObject({ code: 'cancelled' });
  });

  it("leave it to the host what the plug-in's own signal means", async () => {
    const { call } = await probe(`
      exports.ask = (form) => { const c = new AbortController(); const answer = form({ signal: c.signal }); c.abort(); return answer; };`);
    const form = ({ signal }) => new Promise((resolve) => signal.addEventListener('abort', () => resolve('closed')));
    expect(await call('ask', form)).toBe('closed');
  });
});

describe('async iterables', () => {
  const CODE = `
    const log = [];
    exports.log = () => log;
    exports.count = async function* (limit) { try { for (let n = 0; n < limit; n++) { log.push(n); yield [n]; } } finally { log.push('end'); } };
    exports.broken = async function* () { yield 1; throw new Error('Cut.'); };
    exports.stuck = async function* ({ started }) { started(); await new Promise(() => {}); };
    exports.array = () => [1, 2];
    exports.sum = async (items) => { let sum = 0; for await (const n of items) sum += n; return sum; };`;

  it('make only what is asked for, and are closed when the reader leaves', async () => {
    const { call } = await probe(CODE);
    for await (const [n] of await call('count', 1000)) if (n === 1) break;
    expect(await call('log')).toEqual([0, 1, 'end']);
  });

  it('can be read without awaiting the call, where an array is one batch', async () => {
    const { registry } = await probe(CODE);
    expect(await all((await registry.resolve('p', 'count'))(2))).toEqual([[0], [1]]);
    expect(await all((await registry.resolve('p', 'array'))())).toEqual([[1, 2]]);
  });

  it('pass on errors, and travel to the plug-in too', async () => {
    const { call } = await probe(CODE);
    await expect(all(await call('broken'))).rejects.toThrow('Cut.');
    async function* numbers() {
      yield* [1, 2, 3];
    }
    expect(await call('sum', numbers())).toBe(6);
  });

  it('are cancelled by the signal of the call that returned them', async () => {
    const { call } = await probe(CODE);
    const controller = new AbortController();
    const stuck = await call('stuck', { signal: controller.signal, started: () => controller.abort() });
    await expect(all(stuck)).rejects.toMatchObject({ code: 'cancelled' });
  });
});
