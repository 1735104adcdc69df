import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Link } from '../../../e2e/hosts/link';
import { scratchFolder } from '../../../e2e/hosts/scratch';
import { Sshd } from '../../../e2e/hosts/sshd';
import { commandLine } from './run-command';
import { authorizedKey, block, client, configFile, eventually, startSshd, TRANSPORTS } from './testing/client';

let server: Sshd;
beforeAll(async () => {
  server = await Sshd.start();
});
afterAll(() => server.stop());

const connecting =
  (transport) =>
  async (config = block(server), replies: string[] = []) => {
    const box = client(config, replies, { transport });
    await box.connect();
    return box;
  };

async function sftpVersion(stream: Duplex) {
  stream.write(Buffer.from([0, 0, 0, 5, 1, 0, 0, 0, 3]));
  const [reply] = await once(stream, 'data');
  return reply.readUInt32BE(5);
}

const closed = (stream: Duplex) => new Promise((resolve) => stream.once('close', () => resolve(stream.errored)));
const logins = (host: Sshd) => host.log.match(/Accepted \w+ for/g)?.length;

describe.each(TRANSPORTS)('exec, %s', (transport) => {
  const connected = connecting(transport);

  test('gives output, status and input, also for a signal', async () => {
    const { service } = await connected();
    const result = await service.exec('cat; echo oops >&2; exit 3', { input: 'héllo' });
    expect(result).toEqual({ status: 3, stdout: 'héllo', stderr: 'oops\n' });
    expect((await service.exec('kill -9 $$')).status).toBe(137);
    expect((await service.exec('true', { input: 'x'.repeat(5_000_000) })).status).toBe(0);
  });

  test('runs in a folder of any name, and runs nothing if that is missing', async () => {
    const name = "-a 'b' $(touch ran)\n;c";
    server.write({ [`${name}/`]: '' });
    const { service } = await connected();
    expect((await service.exec('pwd', { cwd: name })).stdout).toBe(`${server.home}/${name}\n`);
    expect(await service.exec('echo a; echo b', { cwd: '/missing' })).toMatchObject({ status: 1, stdout: '' });
    expect(existsSync(join(server.home, 'ran'))).toBe(false);
  });

  test('refuses endless output and an oversized line, and goes on working', async () => {
    const { service } = await connected();
    await expect(service.exec('yes')).rejects.toMatchObject({ code: 'too-large' });
    await expect(service.exec(`: ${'x'.repeat(300_000)}`)).rejects.toMatchObject({ code: 'too-large' });
    await expect(service.exec('a\0b')).rejects.toMatchObject({ code: 'invalid' });
    expect((await service.exec('echo ok')).stdout).toBe('ok\n');
  });

  test('cancelling ends the remote command', async () => {
    const { service } = await connected();
    const abort = new AbortController();
    const running = service.exec('echo $$ > pid.new; mv pid.new pid; exec sleep 600', { signal: abort.signal });
    await eventually(() => existsSync(join(server.home, 'pid'))).toBe(true);
    abort.abort();
    await expect(running).rejects.toMatchObject({ code: 'cancelled' });
    const pid = Number(readFileSync(join(server.home, 'pid'), 'utf8'));
    await eventually(() => server.sessions()).not.toContain(pid);
  });

  test.each(['no', 'yes'])('survives rekeying, with Compression %s', async (compression) => {
    const host = await startSshd({ config: ['RekeyLimit 256K'] });
    const { service, asked } = await connected(block(host, [`Compression ${compression}`]));
    const input = randomBytes(1_500_000).toString('hex');
    expect((await service.exec('cat', { input })).stdout === input).toBe(true);
    expect(asked).toEqual([]);
  });
});

describe.each(TRANSPORTS)('openSftp, %s', (transport) => {
  const connected = connecting(transport);

  test('is a byte stream to the subsystem, and closes when ended', async () => {
    const stream = await (await connected()).service.openSftp();
    expect(await sftpVersion(stream)).toBe(3);
    expect(await closed(stream.end().resume())).toBeNull();
  });

  test('F15: works on an SFTP-only account', async () => {
    const { service } = await connected(block(await startSshd({ config: ['ForceCommand internal-sftp'] })));
    expect(await sftpVersion(await service.openSftp())).toBe(3);
    expect(await service.exec('ls')).toMatchObject({ status: 1, stdout: expect.stringContaining('sftp') });
  });

  test('F17: says that SFTP is missing, and commands still work', async () => {
    const { service } = await connected(block(await startSshd({ sftp: false })));
    await expect(service.openSftp()).rejects.toThrow(/has no SFTP/);
    expect((await service.exec('echo ok')).stdout).toBe('ok\n');
  });
});

describe.each(TRANSPORTS)('F14: the limit of sessions, %s', (transport) => {
  const connected = connecting(transport);

  test('40 commands at once all run', async () => {
    const { service } = await connected();
    const numbers = Array.from({ length: 40 }, (_, index) => `${index}`);
    const results = await Promise.all(numbers.map((number) => service.exec(`printf ${number}`)));
    expect(results.map(({ stdout }) => stdout)).toEqual(numbers);
  });

  test('with MaxSessions 1, commands in a row and closed streams need no further login', async () => {
    const host = await startSshd({ config: ['MaxSessions 1'] });
    const { service } = await connected(block(host));
    for (let round = 0; round < 15; round++) expect((await service.exec('true')).status).toBe(0);
    await closed((await service.openSftp()).end().resume());
    expect((await service.exec('true')).status).toBe(0);
    expect(logins(host)).toBe(1);
  });

  test('with MaxSessions 1, a command runs beside SFTP without a second question', async () => {
    const host = await startSshd({ config: ['MaxSessions 1'] });
    const { service, asked } = await connected(block(host, [], []), [host.account.password]);
    const stream = await service.openSftp();
    expect((await service.exec('echo ok')).stdout).toBe('ok\n');
    expect(await sftpVersion(stream)).toBe(3);
    expect(asked).toHaveLength(1);
    service.disconnect();
    await eventually(() => host.sessions()).toEqual([]);
  });

  test('names the limit where no further login works', async () => {
    const host = await startSshd({ config: ['MaxSessions 1'] });
    const { service } = await connected(block(host));
    const stream = await service.openSftp();
    writeFileSync(host.authorizedKeys, '');
    await expect(service.exec('true')).rejects.toThrow(/allows only 1 session .*MaxSessions/);
    stream.destroy();
    expect((await service.exec('true')).status).toBe(0);
  });

  test('says so if there may be none', async () => {
    const { service } = await connected(block(await startSshd({ config: ['MaxSessions 0'] })));
    await expect(service.exec('true')).rejects.toThrow(/allows no sessions/);
  });
});

describe.each(TRANSPORTS)('the end of a link, %s', (transport) => {
  const connected = connecting(transport);

  test('F24: a killed server fails all that is open, is reported once, and can be connected again', async () => {
    const host = await startSshd();
    const { service, losses, whoami } = await connected(block(host));
    const streamEnd = closed(await service.openSftp());
    const running = service.exec('sleep 600').catch((error) => error);
    await service.exec('true');
    await host.stop();
    expect(await running).toMatchObject({ code: 'disconnected' });
    await streamEnd;
    await eventually(() => losses).toMatchObject([
      { code: 'disconnected', message: 'The connection to Box was lost.' },
    ]);
    await expect(service.openSftp()).rejects.toMatchObject({ code: 'disconnected' });
    await host.listen();
    expect(await whoami()).toBe('tester');
  });

  test('F29: keepalive notices a link that carries nothing', async () => {
    const link = await Link.open(server.port);
    onTestFinished(() => link.close());
    const lines = [`Port ${link.port}`, 'ServerAliveInterval 1', 'ServerAliveCountMax 3'];
    const { service, losses } = await connected(block(server, lines));
    const streamEnd = closed(await service.openSftp());
    link.budget = 0;
    await expect(service.exec('true')).rejects.toThrow(/has not answered for 3 seconds/);
    expect(await streamEnd).toMatchObject({ code: 'disconnected' });
    expect(losses).toHaveLength(1);
  });

  test('disconnect is not a loss', async () => {
    const { service, losses } = await connected();
    const streamEnd = closed(await service.openSftp());
    service.disconnect();
    await streamEnd;
    expect(losses).toEqual([]);
  });

  test('bundled, it lets the process end after disconnect, jump host and watcher included', async () => {
    const file = configFile(
      block(server, ['ProxyJump hop'], [authorizedKey(server, 'sesame')]) + server.hostBlock('hop'),
    );
    const contents = `
      import { SshConfig } from './config';
      import { SshService } from './ssh-service';
      const config = new SshConfig(process.argv[2]);
      config.watch(() => {});
      const service = new SshService({ name: 'box', host: 'box', transport: '${transport}' }, { config });
      const ui = { form: async () => ({ passphrase: 'sesame' }) };
      service.connect({ signal: new AbortController().signal, ui }).then(async () => {
        await service.openSftp();
        console.log((await service.exec('printf ok')).stdout);
        service.disconnect();
      });`;
    const outfile = join(scratchFolder('bundle'), 'main.cjs');
    const stdin = { contents, resolveDir: __dirname };
    buildSync({ stdin, outfile, bundle: true, platform: 'node', external: ['*.node', 'cpu-features'] });
    const child = spawn(process.execPath, [outfile, file], { stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => void child.kill());
    const [[output], [status]] = await Promise.all([once(child.stdout, 'data'), once(child, 'exit')]);
    expect([String(output), status]).toEqual(['ok\n', 0]);
  });
});

test('spells a folder for cmd.exe', () => {
  expect(commandLine('dir', '/C:/My Files', 'windows')).toBe('(cd /d "C:\\My Files" || exit 1) & dir');
});
