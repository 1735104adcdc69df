import { describe, expect, onTestFinished, test } from 'vitest';
import { startJumpHost } from '../../../e2e/hosts/logins';
import { freePort } from '../../../e2e/hosts/processes';
import { diagnose } from './diagnose';
import { block, client, eventually, fingerprintOf, startSshd, TRANSPORTS } from './testing/client';

const outline = (steps) => steps.map(({ name, outcome }) => `${name}: ${outcome}`);

describe.each(TRANSPORTS)('diagnose, %s', (transport) => {
  async function run(config, replies = [], signal = new AbortController().signal) {
    const { info, environment, ui } = client(config, replies, { transport });
    const heard = [];
    const steps = await diagnose(info, environment, { ui, signal, onStep: (step) => heard.push(step) });
    expect(heard).toEqual(steps);
    return steps;
  }

  test('shows each step of each hop, and no secret', async () => {
    const host = await startSshd();
    const jump = await startJumpHost(host, 'box');
    onTestFinished(() => jump.server.stop());
    const config = jump.config.replace(host.clientKey, jump.server.clientKey);
    const secrets = [jump.passphrase, 'a wrong one', host.account.password];
    const steps = await run(config, secrets);
    expect(outline(steps)).toEqual([
      'Config: ok',
      'Transport: ok',
      ...['Connection', 'Key exchange', 'Host key', 'Login by publickey', 'Login'].map(
        (name) => `${name} (jump host jump): ok`,
      ),
      'Connection: ok',
      'Key exchange: ok',
      'Host key: ok',
      'Login by publickey: failed',
      'Login by password: failed',
      'Login by password: ok',
      'Login: ok',
      'SFTP: ok',
      'Commands: ok',
    ]);
    const detail = (name) => steps.find((step) => step.name === name).detail;
    expect(detail('Config')).toMatch(`127.0.0.1 port ${jump.server.port}, then 127.0.0.1 port ${host.port}.`);
    expect(detail('Connection')).toMatch(/answers as .*OpenSSH/);
    expect(detail('Key exchange')).toMatch(/25519.*, with the cipher \S+@openssh.com/);
    expect(detail('Host key')).toBe(`ssh-ed25519 ${fingerprintOf(host.hostKey)} is in ${host.knownHosts}, line 1.`);
    expect(detail('Login by publickey')).toContain(fingerprintOf(jump.server.clientKey));
    expect(detail('SFTP')).toBe(`Files start at ${host.home}.`);
    for (const secret of secrets) expect(JSON.stringify(steps)).not.toContain(secret);
    for (const { milliseconds } of steps) expect(milliseconds).toBeGreaterThanOrEqual(0);
    await eventually(() => host.sessions()).toEqual([]);
  });

  test('marks the step that fails, and skips the rest', async () => {
    const [host, other] = [
      await startSshd({ sftp: false }),
      await startSshd({ config: ['ForceCommand internal-sftp'] }),
    ];
    const failed = async (config) =>
      (await run(config)).filter(({ outcome }) => outcome === 'failed').map(({ name }) => name);
    expect(await failed('Port none')).toEqual(['Config']);
    expect(await failed(block(host, [`Port ${await freePort()}`]))).toEqual(['Connection']);
    expect(await failed(block(host, ['Ciphers aes128-cbc']))).toEqual(['Key exchange']);
    expect(await failed(block(host, [], ['none']))).toEqual(['Login']);
    expect(await failed(block(host))).toEqual(['SFTP']);
    expect(await failed(block(other))).toEqual(['Commands']);
    expect(outline(await run(host.hostBlock('box', other.port))).slice(-4)).toEqual([
      'Host key: failed',
      'Login: skipped',
      'SFTP: skipped',
      'Commands: skipped',
    ]);
  });

  test('rejects on cancel', async () => {
    const host = await startSshd();
    await expect(run(block(host), [], AbortSignal.abort())).rejects.toMatchObject({ code: 'cancelled' });
    await expect(run(block(host, [], ['none']), [false])).rejects.toMatchObject({ code: 'cancelled' });
  });
});
