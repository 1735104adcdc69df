import { randomBytes } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FtpServer, type FtpServerOptions } from '../../../e2e/hosts/ftp-server';
import { listAll } from '../../../main/connectors/testing/folders';
import { connectionTo } from '../testing/log-in';

async function start(options: FtpServerOptions, settings?: Record<string, string>) {
  const server = await FtpServer.start(options);
  const link = connectionTo(server, settings);
  onTestFinished(() => {
    link.service.disconnect();
    return server.stop();
  });
  return { server, ...link };
}

const LOG_IN = 'Log in to files';

test.each(['explicit', 'implicit'] as const)(
  '%s TLS asks once for each certificate, before the login',
  async (security) => {
    const { server, connect, answers, said, provider } = await start({ security }, { security });
    answers.agree = false;
    await expect(connect()).rejects.toMatchObject({ code: 'cancelled' });
    answers.agree = true;
    await connect();
    await connect();
    await provider.writeFile(`${server.home}/a`, Buffer.from('sent'));
    expect(readFileSync(`${server.home}/a`, 'utf8')).toBe('sent');
    expect(said.splice(0)).toEqual(['Unknown certificate', 'Unknown certificate', LOG_IN]);

    await server.stop();
    server.renewCertificate();
    server.log = '';
    await server.listen();
    await vi.waitFor(() => expect(provider.stat(server.home)).rejects.toMatchObject({ code: 'host-key' }), 10_000);
    answers.agree = false;
    await expect(connect()).rejects.toMatchObject({ code: 'cancelled' });
    expect(said).toEqual(['The certificate has changed']);
    expect(server.log).not.toContain('USER');
  },
);

test('a server without TLS is asked about once and always warned of, or refused if TLS is required', async () => {
  const { server, connect, said } = await start({});
  await connect();
  await connect();
  const warning = expect.stringContaining('not encrypted');
  expect(said).toEqual(['Connect without encryption?', LOG_IN, warning, warning]);
  const strict = connectionTo(server, { security: 'explicit' });
  await expect(strict.connect()).rejects.toThrow('offers no TLS');
  await expect(connectionTo(server, { security: 'implicit' }).connect()).rejects.toThrow('Check the port');
  expect(strict.said).toEqual([]);
});

test('a wrong password, a lost link and a stopped server each say so', async () => {
  const { server, connect, answers, said, provider, losses } = await start({}, { security: 'plain' });
  answers.password = 'wrong';
  await expect(connect()).rejects.toMatchObject({ code: 'login-failed' });
  expect(said).toEqual([LOG_IN, LOG_IN, LOG_IN]);
  answers.password = server.account.password;
  await connect();
  await server.stop();
  for (const _ of [1, 2]) await expect(provider.stat(server.home)).rejects.toMatchObject({ code: 'disconnected' });
  expect(losses).toHaveLength(1);
  await expect(connect()).rejects.toThrow('it refused the connection');
});

test('work waits its turn on a server that allows one login', async () => {
  const { server, connect, provider } = await start({ config: ['MaxClientsPerUser 1'] }, { security: 'plain' });
  await connect();
  const content = randomBytes(3_000_000);
  const paths = ['a', 'b', 'c'].map((name) => `${server.home}/${name}`);
  await Promise.all(paths.map((path) => provider.writeFile(path, content)));
  for (const read of await Promise.all(paths.map((path) => provider.readFile(path))))
    expect(content.equals(read)).toBe(true);
  expect(await provider.readRange(paths[0], 2_999_990, 50)).toEqual(content.subarray(2_999_990));
  expect(await provider.readRange(paths[0], 4_000_000, 50)).toHaveLength(0);
});

test('a server without MLSD is read through LIST, and keeps a mode through SITE CHMOD', async () => {
  const { server, connect, provider } = await start({ config: ['FactsAdvertise off'] }, { security: 'plain' });
  server.write({ 'in/a b': 'old' });
  const path = `${server.home}/in/a b`;
  const { mode } = statSync(path);
  await connect();
  await provider.writeFile(path, Buffer.from('newer'));
  const entries = await listAll(provider, `${server.home}/in`);
  expect(entries).toEqual([await provider.stat(path)]);
  expect(entries[0]).toMatchObject({ size: 5, mode: mode & 0o777 });
  expect(entries[0].modified % 60_000).toBe(0);
});
