import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isRoot } from '../../../e2e/hosts/account';
import { FtpServer, type FtpServerOptions } from '../../../e2e/hosts/ftp-server';
import { scratchFolder, writeTree } from '../../../e2e/hosts/scratch';
import { listAll } from '../../../main/connectors/testing/folders';
import { Rig, request } from '../../../main/transfers/testing/rig';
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
  const nobody = connectionTo({ port: server.port, account: { user: '', password: '' } }, { security: 'plain' });
  await expect(nobody.connect()).rejects.toThrow(/refused the login.*anonymous, so give the connection a user/);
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

// Only root can lock a guest into a folder.
test.runIf(isRoot)('with no user, the login is anonymous and asks for no password', async () => {
  const guests = ['User tester', 'Group testers', 'UserAlias anonymous tester', '<Limit WRITE>', 'DenyAll', '</Limit>'];
  const { server } = await start({ config: ['<Anonymous ~tester>', ...guests, '</Anonymous>'] });
  server.write({ 'pub/a': 'for all' });
  const guest = connectionTo({ port: server.port, account: { user: '', password: '' } }, { security: 'plain' });
  onTestFinished(() => guest.service.disconnect());
  await guest.connect();
  expect(guest.said).toEqual([expect.stringContaining('not encrypted')]);
  expect(await listAll(guest.provider, await guest.provider.home())).toMatchObject([{ path: '/pub' }]);
  expect(String(await guest.provider.readFile('/pub/a'))).toBe('for all');
  await expect(guest.provider.writeFile('/pub/a', Buffer.from('mine'))).rejects.toMatchObject({ code: 'denied' });
});

test.each([
  ['goes on where it broke off', 'on'],
  ['starts again if the server allows no appending', 'off'],
])('an upload %s', async (_, appending) => {
  const { server, connect, service, provider, driver } = await start(
    { config: [`AllowStoreRestart ${appending}`] },
    { security: 'plain' },
  );
  const content = randomBytes(12_000_000);
  const source = `${writeTree(scratchFolder('up'), { big: content })}/big`;
  const rig = await new Rig({ ftp: provider }).open();
  onTestFinished(() => rig.queue.close());
  await connect();
  const sent: [how: string, bytes: number][] = [];
  for (const how of ['create', 'append'] as const) {
    const open = driver[how];
    driver[how] = async (path) => {
      const writer = await open(path);
      const stream: [string, number] = [how, 0];
      const write = async (bytes: Uint8Array): Promise<void> => {
        if (stream[1] === 0) sent.push(stream);
        if (sent.length === 1 && stream[1] > content.length * 0.75) {
          await vi.waitFor(() => expect(statSync(path).size).toBeGreaterThan(content.length / 2), 10_000);
          service.disconnect();
          rig.connect = async () => {
            rig.connect = async () => {};
            await vi.waitFor(() => expect(server.sessions()).toEqual([]), 10_000);
            await connect();
          };
        }
        stream[1] += bytes.length;
        await writer.write(bytes);
      };
      return { ...writer, write };
    };
  }
  expect(await rig.run(request('copy', `local:${source}`, `ftp:${server.home}/big`))).toMatchObject({ status: 'done' });
  expect([readdirSync(server.home), content.equals(readFileSync(`${server.home}/big`))]).toEqual([['big'], true]);
  expect(sent.map(([how]) => how)).toEqual(['create', appending === 'on' ? 'append' : 'create']);
  if (appending === 'on') expect(sent[1][1]).toBeLessThan(content.length / 2);
});
