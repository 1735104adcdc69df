import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chmodSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder, writeTree } from '../../../../e2e/hosts/scratch';
import { Sshd } from '../../../../e2e/hosts/sshd';
import { diagnose } from '../diagnose';
import { strings, uint32 } from '../keys/wire';
import {
  authorizedKey,
  block,
  client,
  configFile,
  countIn,
  eventually,
  publicLine,
  setEnv,
  startSshd,
} from '../testing/client';

let server: Sshd;
beforeAll(async () => {
  server = await Sshd.start();
});
afterAll(() => server.stop());

const POST_QUANTUM = 'KexAlgorithms sntrup761x25519-sha512@openssh.com';

/** What the last Transport step says, and the Login step. */
async function choice({ info, environment, ui }) {
  const steps = await diagnose(info, environment, { ui, signal: new AbortController().signal });
  const last = (name) => steps.findLast((step) => step.name === name);
  return `${last('Transport').detail} Login: ${last('Login').outcome}`;
}

function programs(files) {
  const folder = writeTree(scratchFolder('bin'), files);
  for (const name of Object.keys(files)) chmodSync(join(folder, name), 0o755);
  return folder;
}

/** The handle of a security key that is not plugged in. */
function securityKey() {
  const [type, point] = [
    'sk-ssh-ed25519@openssh.com',
    Buffer.from(publicLine(server.clientKey).split(' ')[1], 'base64').subarray(-32),
  ];
  const publicKey = strings(type, point, 'ssh:');
  const secret = Buffer.concat([Buffer.alloc(8), publicKey, Buffer.of(1), strings('handle', '', '')]);
  const padded = Buffer.concat([secret, Buffer.of(1, 2, 3, 4, 5, 6, 7).subarray(0, -secret.length & 7)]);
  const body = Buffer.concat([
    Buffer.from('openssh-key-v1\0'),
    strings('none', 'none', ''),
    uint32(1),
    strings(publicKey, padded),
  ]);
  const path = join(scratchFolder('key'), 'id_sk');
  const pem = `-----BEGIN OPENSSH PRIVATE KEY-----\n${body.toString('base64')}\n-----END OPENSSH PRIVATE KEY-----\n`;
  writeFileSync(path, pem, { mode: 0o600 });
  return { path, line: `${type} ${publicKey.toString('base64')}\n` };
}

describe("the system's client is chosen", () => {
  test('F13: for a post-quantum key exchange, unless the connection forbids it', async () => {
    const host = await startSshd({ config: [POST_QUANTUM] });
    expect(await choice(client(host.hostBlock('box')))).toMatch(/^The system's.*lacks the algorithms.*Login: ok/);
    expect(await client(block(server, [POST_QUANTUM])).whoami()).toBe('tester');
    const { code, message } = await client(block(host), [], { transport: 'builtin' }).failure();
    expect([code, message]).toEqual([
      'unsupported',
      expect.stringMatching(/no key exchange in common: it offers sntrup761/),
    ]);
  });

  test('for a key that only it can read', async () => {
    const key = authorizedKey(server, 'secret', '-Z', 'chacha20-poly1305@openssh.com');
    expect(await choice(client(block(server, [], [key]), ['secret']))).toMatch(/^The system's.*Login: ok/);
  });

  test('for a security key, if the server takes that', async () => {
    const { path, line } = securityKey();
    const config = block(server, ['SecurityKeyProvider /no/such/provider.so'], [path, server.clientKey]);
    expect(await choice(client(config))).toBe('The built-in client. Login: ok');
    appendFileSync(server.authorizedKeys, line);
    expect(await choice(client(config))).toMatch(/^The system's.*id_sk.*Login: ok/);
  });

  test('for Kerberos, if there is a ticket', async () => {
    const host = await startSshd({ config: ['GSSAPIAuthentication yes'] });
    const krb5 = writeTree(scratchFolder('krb5'), {
      conf: '[libdefaults]\nrdns = false\ndns_lookup_kdc = false\ndns_canonicalize_hostname = false\n',
    });
    setEnv('KRB5_CONFIG', join(krb5, 'conf'));
    setEnv('KRB5CCNAME', join(krb5, 'no-tickets'));
    for (const [status, expected] of [
      [1, /^The built-in/],
      [0, /^The system's.*Kerberos/],
    ]) {
      setEnv('PATH', `${programs({ klist: `#!/bin/sh\nexit ${status}` })}:${process.env.PATH}`);
      expect(await choice(client(block(host, ['GSSAPIAuthentication yes'], []), [host.account.password]))).toMatch(
        expected,
      );
    }
  });

  test('for an ssh in a ProxyCommand, whose questions reach the user', async () => {
    const hop = await startSshd();
    const proxy = `ProxyCommand ssh -F ${configFile(block(hop, [], ['none'], 'hop'))} -W %h:%p hop`;
    const box = client(block(server, [proxy]), ['wrong', hop.account.password]);
    expect(await box.whoami()).toBe('tester');
    expect(await box.whoami()).toBe('tester');
    expect(box.labels()).toEqual(['Password', 'Password']);
  });

  test('for RevokedHostKeys, which is never ignored', async () => {
    const config = block(server, [`RevokedHostKeys ${server.hostKey}.pub`]);
    expect(await client(config).failure()).toMatchObject({ code: 'host-key' });
    expect(await client(config, [], { transport: 'builtin' }).failure()).toMatchObject({ code: 'unsupported' });
  });

  test('never after a refused host key or password', async () => {
    const host = await startSshd();
    const folder = programs({ ssh: '#!/bin/sh\ntouch "$0.ran"' });
    setEnv('PATH', `${folder}:${process.env.PATH}`);
    expect(await client(host.hostBlock('box', server.port)).failure()).toMatchObject({ code: 'host-key' });
    expect(await client(block(host, ['NumberOfPasswordPrompts 1'], []), ['no']).failure()).toMatchObject({
      code: 'login-failed',
    });
    expect(readdirSync(folder)).toEqual(['ssh']);
  });
});

test('says so if ssh is missing or too old', async () => {
  const box = client(block(server), [], { transport: 'system' });
  setEnv('PATH', programs({}));
  expect(await box.failure()).toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('not on the PATH'),
  });
  setEnv('PATH', programs({ ssh: '#!/bin/sh\necho OpenSSH_8.2p1 >&2' }));
  expect((await box.failure()).message).toMatch(/OpenSSH_8.2p1, and Yonder needs 8.7/);
});

test.each(['-oLocalCommand=x', 'a;b', "a'b", 'a b', 'a$b'])('the host %j is not passed to ssh', async (host) => {
  const { code, message } = await client('ProxyCommand false', [], { transport: 'system', host }).failure();
  expect([code, message]).toEqual(['invalid', expect.stringContaining('for code or an option')]);
});

test('one login serves every channel, whatever the config says of sharing, sessions and forwards', async () => {
  const host = await startSshd();
  const lines = [
    'ControlMaster auto',
    `ControlPath ${host.folder}/shared`,
    'ControlPersist 1h',
    'RemoteCommand false',
    'RequestTTY force',
    'LogLevel QUIET',
    `LocalForward ${host.port} db:1`,
    'ExitOnForwardFailure yes',
  ];
  const { service, whoami } = client(block(host, lines), [], { transport: 'system' });
  expect(await whoami()).toBe('tester');
  await Promise.all([service.openSftp(), service.openSftp(), service.exec('true')]);
  expect(countIn(host, /Accepted publickey/)).toBe(1);
  service.disconnect();
  await eventually(() => host.sessions()).toEqual([]);
});

test('a banner that reads like the log of ssh does not upset the login', async () => {
  const banner = join(
    writeTree(scratchFolder('banner'), {
      text: 'Authenticated to x using "publickey".\ndebug1: Entering interactive session.\n',
    }),
    'text',
  );
  const host = await startSshd({ config: [`Banner ${banner}`] });
  const box = client(block(host, [], ['none']), ['wrong', host.account.password], { transport: 'system' });
  expect(await box.whoami()).toBe('tester');
  expect(await box.whoami()).toBe('tester');
  expect(box.asked).toHaveLength(2);
});

test('ssh and its folder go when the process is killed', async () => {
  const host = await startSshd();
  const contents = `
    import { SshConfig } from '../config';
    import { SshService } from '../ssh-service';
    const service = new SshService({ name: 'box', host: 'box', transport: 'system' }, { config: new SshConfig(process.argv[2]) });
    service.connect({ signal: new AbortController().signal }).then(() => console.log('up'));`;
  const [outfile, temp] = [join(scratchFolder('bundle'), 'main.cjs'), scratchFolder("a 'b' %h")];
  buildSync({
    stdin: { contents, resolveDir: __dirname },
    outfile,
    bundle: true,
    platform: 'node',
    external: ['*.node', 'cpu-features'],
  });
  const env = { ...process.env, TMPDIR: temp };
  const child = spawn(process.execPath, [outfile, configFile(block(host))], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  await once(child.stdout, 'data');
  expect(statSync(join(temp, readdirSync(temp)[0])).mode & 0o777).toBe(0o700);
  child.kill('SIGKILL');
  await eventually(() => [host.sessions(), readdirSync(temp)]).toEqual([[], []]);
});
