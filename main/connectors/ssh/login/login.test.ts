import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { CODE, startPromptingServer } from '../../../../e2e/hosts/logins';
import { scratchFolder } from '../../../../e2e/hosts/scratch';
import { generateKey, Sshd } from '../../../../e2e/hosts/sshd';
import {
  authorizedKey,
  block,
  client,
  countIn,
  eventually,
  keygen,
  startAgent,
  startSshd,
  stoppedWithTest,
  TRANSPORTS,
} from '../testing/client';

let server: Sshd;
beforeAll(async () => {
  server = await Sshd.start();
});
afterAll(() => server.stop());

const strangers = (count) => {
  const folder = scratchFolder('keys');
  return Array.from({ length: count }, (_, index) => generateKey(join(folder, `key${index}`)));
};

describe.each(TRANSPORTS)('login, %s', (transport) => {
  const user = (config, replies = []) => client(config, replies, { transport });

  test('asks again after a wrong password, and says so', async () => {
    const box = user(block(server, [], []), ['wrong', server.account.password]);
    expect(await box.whoami()).toBe('tester');
    expect(box.asked[0]).toMatchObject({ title: 'Log in to Box', submitLabel: 'Log In' });
    expect(box.labels()).toEqual(['Password', 'Password']);
    expect(box.asked.map(({ message }) => message.includes('was refused'))).toEqual([false, true]);
  });

  test('gives up after NumberOfPasswordPrompts, and names what was tried', async () => {
    const box = user(block(server, ['NumberOfPasswordPrompts 2'], strangers(1)), ['no', 'nor this', 'unused']);
    const { code, message } = await box.failure();
    expect(code).toBe('login-failed');
    expect(message).toMatch(/^Could not log in as tester on Box. Tried: publickey \(1 key\), password.*was refused/);
    expect(box.asked).toHaveLength(2);
  });

  test('sends no password if the user cancels, nobody is there, or BatchMode is on', async () => {
    const host = await startSshd();
    expect(await user(block(host, [], []), [false]).failure()).toMatchObject({ code: 'cancelled' });
    expect(await user(block(host, [], [])).failure()).toMatchObject({ code: 'needs-input' });
    const batch = user(block(host, ['BatchMode yes'], []), [host.account.password]);
    expect((await batch.failure()).code).toMatch(/needs-input|login-failed/);
    expect(batch.asked).toEqual([]);
    await eventually(() => host.sessions()).toEqual([]);
    expect(countIn(host, /password for/)).toBe(0);
  });

  test('an abort takes the open question away', async () => {
    const abort = new AbortController();
    let question: AbortSignal;
    const box = user(block(server, [], []), [
      (_, signal) => {
        question = signal;
        abort.abort();
        return new Promise(() => {});
      },
    ]);
    await expect(box.connect(abort.signal)).rejects.toMatchObject({ code: 'cancelled' });
    expect(question.aborted).toBe(true);
  });

  test('F05: a configured key goes before the eight others of the agent, and may be named by its .pub', async () => {
    const key = authorizedKey(server);
    const agent = await startAgent([...strangers(8), key]);
    const lines = [`IdentityAgent ${agent}`, 'IdentitiesOnly no'];
    expect(await user(block(server, lines, [`${key}.pub`])).whoami()).toBe('tester');
    const { code, message } = await user(block(server, lines, [])).failure();
    expect([code, message]).toEqual(['login-failed', expect.stringMatching(/Too many.*IdentityFile/)]);
  });

  test("uses the agent's keys, but not with IdentitiesOnly", async () => {
    const agent = `IdentityAgent ${await startAgent([authorizedKey(server, '', '-t', 'rsa', '-b', '1024')])}`;
    expect(await user(block(server, [agent, 'IdentitiesOnly no'], [])).whoami()).toBe('tester');
    expect(await user(block(server, [agent], strangers(1))).failure()).toMatchObject({ code: 'needs-input' });
  });

  test('goes on without an agent that is gone', async () => {
    expect(await user(block(server, [`IdentityAgent ${server.folder}/gone`])).whoami()).toBe('tester');
  });

  test('ForwardAgent lends the agent to commands, and nothing else does', async () => {
    const agent = `IdentityAgent ${await startAgent([server.clientKey])}`;
    for (const [setting, status] of [
      ['yes', 0],
      ['no', 2],
    ]) {
      const box = user(block(server, [agent, `ForwardAgent ${setting}`]));
      await box.connect();
      expect((await box.service.exec('ssh-add -l')).status).toBe(status);
    }
  });

  test('F10: an encrypted key that the agent holds needs no passphrase', async () => {
    const key = authorizedKey(server);
    const agent = await startAgent([key]);
    keygen('-p', '-a', '1', '-P', '', '-N', 'secret', '-f', key);
    expect(await user(block(server, [`IdentityAgent ${agent}`], [key])).whoami()).toBe('tester');
  });

  test('F10: only a key that would be accepted is asked about, and Cancel moves on', async () => {
    const unwanted = generateKey(join(scratchFolder('key'), 'id'), 'ed25519', 'other');
    const keys = [unwanted, authorizedKey(server, 'first'), authorizedKey(server, 'second')];
    const box = user(block(server, [], keys), [false, 'wrong', 'second']);
    expect(await box.whoami()).toBe('tester');
    expect(box.labels()).toEqual(['Passphrase', 'Passphrase', 'Passphrase']);
    expect(box.asked[2].message).toBe(`The last passphrase was wrong.\nEnter the passphrase of the key ${keys[2]}.`);
  });

  test('F11: offers the certificate beside a key, in CertificateFile or in the agent', async () => {
    const [authority, key] = strangers(2);
    const host = await startSshd({ config: [`TrustedUserCAKeys ${authority}.pub`] });
    keygen('-s', authority, '-I', 'test', '-n', 'tester', `${key}.pub`);
    expect(await user(block(host, [], [key])).whoami()).toBe('tester');
    const agent = await startAgent([key]);
    expect(await user(block(host, [`IdentityAgent ${agent}`, 'IdentitiesOnly no'], [])).whoami()).toBe('tester');
    const elsewhere = join(host.folder, 'certificate');
    writeFileSync(elsewhere, readFileSync(`${key}-cert.pub`));
    writeFileSync(`${key}-cert.pub`, '');
    expect(await user(block(host, [`CertificateFile ${elsewhere}`], [key])).whoami()).toBe('tester');
  });

  test("the connection's user, port and key win over the config", async () => {
    const config = block(server, ['User nobody', 'Port 1'], strangers(1));
    const own = { transport, user: 'tester', port: server.port, identityFile: server.clientKey };
    expect(await client(config, [], own).whoami()).toBe('tester');
  });

  test('F12: a password and then a code, of which one serves files and commands', async () => {
    const host = await stoppedWithTest(startPromptingServer());
    const { password } = host.account;
    const box = user(block(host), [password, '000000', password, CODE.answer]);
    expect(await box.whoami()).toBe('tester');
    await box.service.openSftp();
    expect(box.labels()).toEqual(['Password', CODE.label, 'Password', CODE.label]);
  });

  test('F12: no clock runs while a person types', async () => {
    const methods = 'AuthenticationMethods publickey,keyboard-interactive';
    const host = await stoppedWithTest(startPromptingServer(['code'], [methods]));
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const slowly = (answer) => async () => {
      await vi.advanceTimersByTimeAsync(3_600_000);
      return answer;
    };
    const config = block(host, ['UserKnownHostsFile /dev/null'], [authorizedKey(host, 'secret')]);
    const box = user(config, [slowly(true), slowly('secret'), slowly(CODE.answer)]);
    expect(await box.whoami()).toBe('tester');
    expect(box.labels()).toEqual(['Unknown host key', 'Passphrase', CODE.label]);
  });

  test("F12: an agent's key counts as the first step", async () => {
    const host = await startSshd({ config: ['AuthenticationMethods publickey,password'] });
    const agent = await startAgent([host.clientKey, ...strangers(7)]);
    const box = user(block(host, [`IdentityAgent ${agent}`, 'IdentitiesOnly no'], []), [host.account.password]);
    expect(await box.whoami()).toBe('tester');
  });

  test('F12: the password is not sent as a code that is asked for as "Password"', async () => {
    const host = await stoppedWithTest(startPromptingServer(['password', 'disguised-code']));
    const box = user(block(host), [host.account.password, CODE.answer, CODE.answer]);
    expect(await box.whoami()).toBe('tester');
    expect(await box.whoami()).toBe('tester');
    expect(box.asked.map(({ fields }) => fields.length)).toEqual([2, 1, 1]);
  });
});
