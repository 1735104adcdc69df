import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Dropbear } from '../../../../e2e/hosts/dropbear';
import { CODE, startJumpHost, startPromptingServer } from '../../../../e2e/hosts/logins';
import { freePort } from '../../../../e2e/hosts/processes';
import { Proftpd } from '../../../../e2e/hosts/proftpd';
import { scratchFolder, writeTree } from '../../../../e2e/hosts/scratch';
import { Sshd } from '../../../../e2e/hosts/sshd';
import { SftpProvider } from '../../sftp/sftp-provider';
import {
  block,
  client,
  eventually,
  keygen,
  publicLine,
  startSshd,
  stoppedWithTest,
  TRANSPORTS,
} from '../testing/client';

let server: Sshd;
beforeAll(async () => {
  server = await Sshd.start();
});
afterAll(() => server.stop());

const PIPE = `const socket = require('net').connect(process.argv[3], process.argv[2]);
process.stdin.pipe(socket).pipe(process.stdout);`;

async function notSsh(greet) {
  const listener = createServer((socket) => greet(socket.on('error', () => {}).resume())).listen(0, '127.0.0.1');
  onTestFinished(() => void listener.close());
  await once(listener, 'listening');
  return `Port ${listener.address().port}`;
}

describe.each(TRANSPORTS)('the route, %s', (transport) => {
  const user = (config, replies = []) => client(config, replies, { transport });
  const failure = async (lines, more = '') => {
    const { code, message } = await user(block(server, lines) + more).failure();
    return `${code}: ${message}`;
  };

  test('F03, F06: each hop of a chain has its own user, host key and password', async () => {
    const [first, second] = [await startSshd(), await startSshd()];
    const known = join(scratchFolder('known'), 'known_hosts');
    const config = `Host box
      HostName 127.0.0.1
      Port ${server.port}
      IdentityFile ${server.clientKey}
      ProxyJump first,tester@127.0.0.1:${second.port}
      Host *
      UserKnownHostsFile ${known}
      GlobalKnownHostsFile /dev/null
      IdentityFile ${first.clientKey}
      ${first.hostBlock('first')}
      Host box
      User tester`;
    const box = user(config, [true, true, second.account.password, true]);
    expect(await box.whoami()).toBe('tester');
    expect(box.asked.map(({ title }) => title.replace('Unknown host key', 'key'))).toEqual([
      'key',
      'key',
      'Log in to 127.0.0.1',
      'key',
    ]);
    const saved = readFileSync(known, 'utf8');
    for (const { port, hostKey } of [second, server])
      expect(saved).toContain(`[127.0.0.1]:${port} ${publicLine(hostKey)}`);
    await first.stop();
    await eventually(() => box.losses).toMatchObject([{ code: 'disconnected' }]);
  });

  test('F10, F12: an encrypted key at the jump host, then two prompts, then only the code after a restart', async () => {
    const target = await stoppedWithTest(startPromptingServer());
    const jump = await startJumpHost(target, 'box');
    onTestFinished(() => jump.server.stop());
    const box = user(jump.config, [jump.passphrase, target.account.password, CODE.answer, CODE.answer]);
    await box.connect();
    await target.stop();
    await eventually(() => box.losses).toHaveLength(1);
    expect(await box.failure()).toMatchObject({
      code: 'unreachable',
      message: expect.stringMatching(/^jump could not reach/),
    });
    await target.listen();
    expect(await box.whoami()).toBe('tester');
    expect(box.labels()).toEqual(['Passphrase', 'Password', CODE.label, CODE.label]);
    box.service.disconnect();
    await eventually(() => jump.server.sessions()).toEqual([]);
  });

  test('a jump host that forbids forwarding, has another key or loops is not worth a retry', async () => {
    const strict = await startSshd({ config: ['AllowTcpForwarding no'] });
    expect(await failure(['ProxyJump hop'], strict.hostBlock('hop'))).toMatch(
      /^denied: hop .*does not allow forwarding/,
    );
    expect(await failure(['ProxyJump hop'], strict.hostBlock('hop', server.port))).toMatch(
      /^host-key: The host key of hop has changed/,
    );
    expect(await failure(['ProxyJump hop'], 'Host hop\nProxyJump box')).toMatch(/^invalid: .*loop/);
  });

  test('F04: a ProxyCommand carries the link, with its tokens expanded', async () => {
    const script = join(writeTree(scratchFolder('proxy'), { 'pipe.cjs': PIPE }), 'pipe.cjs');
    const box = user(block(server, [`ProxyCommand "${process.execPath}" ${script} %h %p`]));
    expect(await box.whoami()).toBe('tester');
  });

  test('a ProxyCommand that fails is quoted', async () => {
    expect(await failure(['ProxyCommand sh -c "echo no way >&2; exit 3"'])).toMatch(
      /^unreachable: The ProxyCommand.*no way/,
    );
    expect(await failure(['ProxyCommand /no/such/program'])).toMatch(/^invalid: The ProxyCommand.*\/no\/such\/program/);
  });

  test.each(['-oProxyCommand=touch RAN', 'a;touch RAN', '$(touch RAN)', '`touch RAN`', 'a\ntouch RAN'])(
    'the name %j becomes neither an option nor code',
    async (name) => {
      const ran = join(scratchFolder('ran'), 'ran');
      const odd = name.replace('RAN', ran);
      for (const connection of [{ host: odd }, { user: odd }]) {
        const box = client('ProxyCommand echo %h %r', [], { transport, ...connection });
        expect((await box.failure()).code).toBe('invalid');
      }
      expect(existsSync(ran)).toBe(false);
    },
  );

  test('a closed port, a silent one and one that hangs up are each worth a retry', async () => {
    expect(await failure([`Port ${await freePort()}`])).toMatch(/^unreachable: .* refused the connection/);
    expect(await failure([await notSsh(() => {}), 'ConnectTimeout 1'])).toMatch(/^timeout: .*within 1 second/);
    const web = await notSsh((socket) => socket.end('HTTP/1.1 400 Bad Request\r\n\r\n'));
    expect(await failure([web])).toMatch(/^unreachable: .*may not be an SSH server/);
  });

  test.each([
    ['KexAlgorithms', 'diffie-hellman-group1-sha1'],
    ['Ciphers', 'aes128-cbc'],
    ['HostKeyAlgorithms', 'ssh-rsa'],
  ])('F13: an old server needs "%s +%s", and is told so', async (keyword, name) => {
    const key = join(scratchFolder('key'), 'rsa');
    keygen('-t', 'rsa', '-b', '1024', '-N', '', '-f', key);
    const host = await startSshd({ config: [`${keyword} ${name}`, `HostKey ${key}`] });
    const { code, message } = await user(block(host)).failure();
    expect([code, message]).toEqual([
      'unsupported',
      expect.stringContaining(`put "${keyword} +${name}" in the ssh config`),
    ]);
    expect(await user(block(host, [`${keyword} +${name}`, 'UserKnownHostsFile /dev/null']), [true]).whoami()).toBe(
      'tester',
    );
  });

  test('each of the algorithm lists is honoured', async () => {
    const host = await startSshd({ config: ['LogLevel DEBUG1'] });
    const lines = ['KexAlgorithms ^ecdh-sha2-nistp384', 'Ciphers -*gcm*,chacha*,aes128*', 'MACs hmac-sha2-512'];
    await user(block(host, lines)).connect();
    await eventually(() => host.log).toMatch(/algorithm: ecdh-sha2-nistp384.*cipher: aes192-ctr MAC: hmac-sha2-512 /s);
  });

  test.each([
    ['dropbear', Dropbear],
    ['ProFTPD', Proftpd],
  ])('%s takes a key or a password, and serves files', async (_, Server) => {
    const host = await stoppedWithTest(Server.start());
    for (const box of [user(block(host)), user(block(host, [], []), ['wrong', host.account.password])]) {
      await box.connect();
      expect(await new SftpProvider(() => box.service.openSftp()).home()).toBe(host.home);
      const echoed = await box.service.exec('echo ok').then(
        ({ stdout }) => stdout,
        ({ code }) => code,
      );
      expect(echoed).toBe(Server === Dropbear ? 'ok\n' : 'unsupported');
      expect(box.losses).toEqual([]);
    }
  });
});
