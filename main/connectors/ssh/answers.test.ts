import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CODE, startPromptingServer } from '../../../e2e/hosts/logins';
import { Answers } from './answers';
import {
  authorizedKey,
  block,
  client,
  countIn,
  eventually,
  startSshd,
  stoppedWithTest,
  TRANSPORTS,
} from './testing/client';

function keyStore(available = true) {
  const held = new Map<string, string>();
  return {
    held,
    available,
    get: async (key) => held.get(key),
    set: async (key, secret) => void held.set(key, secret),
    delete: async (key) => void held.delete(key),
  };
}

function lockPassword(host) {
  const file = join(host.folder, 'passwd');
  writeFileSync(file, readFileSync(file, 'utf8').replace('$6$', '$6$x'));
}

describe.each(TRANSPORTS)('answers, %s', (transport) => {
  const user = (config, replies = [], store = undefined) => client(config, replies, { transport }, store);

  test('a host key, a passphrase and a password outlive a lost link, but not a disconnect', async () => {
    const host = await startSshd({ config: ['AuthenticationMethods publickey,password'] });
    const config = block(host, ['UserKnownHostsFile /dev/null'], [authorizedKey(host, 'secret')]);
    const box = user(config, [true, 'secret', host.account.password]);
    await box.connect();
    await host.stop();
    await eventually(() => box.losses).toHaveLength(1);
    expect(await box.failure()).toMatchObject({ code: 'unreachable' });
    await host.listen();
    expect(await box.whoami()).toBe('tester');
    expect(box.asked).toHaveLength(3);
    box.service.disconnect();
    expect(await box.failure()).toMatchObject({ code: 'needs-input' });
  });

  test('only what was accepted and ticked goes to the key store', async () => {
    const host = await startSshd({ config: ['AuthenticationMethods publickey,password'] });
    const { password } = host.account;
    const [config, store] = [block(host, [], [authorizedKey(host, 'secret')]), keyStore()];
    await user(config, ['secret', { password: 'wrong', remember: true }, password], store).connect();
    expect(store.held.size).toBe(0);
    const ticked = [{ passphrase: 'wrong' }, { passphrase: 'secret' }, { password }];
    const box = user(
      config,
      ticked.map((values) => ({ ...values, remember: true })),
      store,
    );
    await box.connect();
    expect(box.asked[0].fields[1]).toMatchObject({ label: 'Remember', type: 'checkbox', value: false });
    expect([...store.held.values()]).toEqual(['secret', password]);
    expect(await user(config, [], store).whoami()).toBe('tester');
  });

  test('without a key store, the form says so and the secret lasts for this run', async () => {
    const host = await startSshd();
    const store = keyStore(false);
    const box = user(
      block(host, [], [authorizedKey(host, 'secret')]),
      [{ passphrase: 'secret', remember: true }],
      store,
    );
    await box.connect();
    expect(box.asked[0].fields[1].hint).toMatch(/no key store.*memory/);
    box.service.disconnect();
    expect(await box.whoami()).toBe('tester');
    expect([box.asked.length, store.held.size]).toEqual([1, 0]);
  });

  test.each([6, 1])('a refused password is deleted and never sent again, with MaxAuthTries %i', async (tries) => {
    const host = await startSshd({ config: [`MaxAuthTries ${tries}`, 'AuthenticationMethods password'] });
    const store = keyStore();
    const box = user(block(host, [], []), [{ password: host.account.password, remember: true }], store);
    await box.connect();
    await host.stop();
    lockPassword(host);
    await host.listen();
    expect((await box.failure()).code).toMatch(/needs-input|login-failed/);
    expect((await box.failure()).code).toBe('needs-input');
    expect(store.held.size).toBe(0);
    await eventually(() => host.sessions()).toEqual([]);
    expect(countIn(host, /Failed password|maximum authentication attempts/)).toBeGreaterThan(0);
    expect(countIn(host, /Failed password/)).toBeLessThan(2);
  });

  test('a code is never kept, and the lack of one does not cost the password', async () => {
    const host = await stoppedWithTest(startPromptingServer());
    const store = keyStore();
    const box = user(block(host), [{ password: host.account.password, remember: true }, CODE.answer], store);
    await box.connect();
    expect(await box.failure()).toMatchObject({ code: 'needs-input', message: expect.stringContaining(CODE.label) });
    expect([...store.held.values()]).toEqual([host.account.password]);
  });
});

describe('Answers', () => {
  const broken = () => Promise.reject(new Error('It is locked.'));

  test('keeps a secret in memory, and warns, if the store fails', async () => {
    const store = { ...keyStore(), get: broken, set: broken };
    const warnings = [];
    expect(await new Answers(store).recall('a')).toBeUndefined();
    await new Answers(store).accept({ key: 'a', text: 'secret', remember: true }, (text) => warnings.push(text));
    expect(await new Answers(store).recall('a')).toMatchObject({ text: 'secret' });
    expect(warnings).toEqual([expect.stringMatching(/only until Yonder quits. It is locked.$/)]);
  });

  test('hides a refused secret that the store cannot delete', async () => {
    const store = { ...keyStore(), delete: broken };
    store.held.set('b', 'old');
    await new Answers(store).refuse({ key: 'b', text: 'old' });
    expect(await new Answers(store).recall('b')).toBeUndefined();
  });

  test('the refusal of an old secret leaves a newer one', async () => {
    const store = keyStore();
    store.held.set('c', 'new');
    await new Answers(store).refuse({ key: 'c', text: 'old' });
    expect(store.held.get('c')).toBe('new');
  });

  test('a second hang-up in a row counts as a refusal', async () => {
    const [answers, secret] = [new Answers(undefined), { key: 'd', text: 'secret' }];
    await answers.accept(secret, () => {});
    await answers.doubt(secret);
    expect(await answers.recall('d')).toEqual(secret);
    await answers.doubt(secret);
    expect(await answers.recall('d')).toBeUndefined();
  });
});
