import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../../e2e/hosts/scratch';
import { generateKey, Sshd } from '../../../../e2e/hosts/sshd';
import { client, fingerprintOf, keygen, publicLine, QUICK_KEX, startSshd, TRANSPORTS } from '../testing/client';
import { addKnownKey, findKnownKeys } from './known-hosts';

const newFile = (name = 'known_hosts') => join(scratchFolder('known'), name);
let server: Sshd;
let [other, ecdsa, authority] = ['', '', ''];
beforeAll(async () => {
  [other, authority, ecdsa] = ['ed25519', 'ed25519', 'ecdsa'].map((type) => generateKey(newFile('key'), type));
  server = await Sshd.start({ config: [`HostKey ${ecdsa}`] });
});
afterAll(() => server.stop());

const nameOf = (host) => `[127.0.0.1]:${host.port}`;

function visitor(transport, known, { lines = [], replies = [], host = server } = {}) {
  const file = newFile();
  if (known !== undefined) writeFileSync(file, known);
  const own = host.hostBlock('box').replace(/.*HostKeyAlias.*\n/, '');
  const config = ['Host box', `UserKnownHostsFile ${file}`, ...lines, own, QUICK_KEX].join('\n');
  return { ...client(config, replies, { transport }), known: file };
}

const sshAccepts = ({ file }) => spawnSync('ssh', ['-F', file, '-o', 'BatchMode=yes', 'box', 'true']).status === 0;

describe.each(TRANSPORTS)('host keys, %s', (transport) => {
  const visit = (known, options = {}) => visitor(transport, known, options);

  test.each(['no', 'yes'])(
    'an unknown key is shown, and saved as ssh reads it, with HashKnownHosts %s',
    async (hash) => {
      const box = visit('# a comment\n', { lines: [`HashKnownHosts ${hash}`], replies: [true] });
      await box.connect();
      expect(box.asked).toMatchObject([{ title: 'Unknown host key', submitLabel: 'Trust and Connect', danger: false }]);
      expect(box.asked[0].facts.map(({ value }) => value)).toEqual([
        nameOf(server),
        'ssh-ed25519',
        fingerprintOf(server.hostKey),
      ]);
      expect(readFileSync(box.known, 'utf8').includes('127.0.0.1')).toBe(hash === 'no');
      expect(sshAccepts(box)).toBe(true);
    },
  );

  test('a key that is not trusted is not saved', async () => {
    const cases = [
      ['cancelled', { replies: [false] }],
      ['needs-input', {}],
      ['needs-input', { lines: ['BatchMode yes'], replies: [true] }],
      ['host-key', { lines: ['StrictHostKeyChecking yes'], replies: [true] }],
    ];
    for (const [code, options] of cases) {
      const box = visit(undefined, options);
      expect([(await box.failure()).code, existsSync(box.known)]).toEqual([code, false]);
    }
  });

  test('accept-new saves without a question', async () => {
    const box = visit(undefined, { lines: ['StrictHostKeyChecking accept-new'] });
    await box.connect();
    expect(readFileSync(box.known, 'utf8')).toContain(publicLine(server.hostKey));
  });

  test.each(['ask', 'no'])(
    'a changed key is refused with both fingerprints, with StrictHostKeyChecking %s',
    async (mode) => {
      const known = `# one\n\n${nameOf(server)} ${publicLine(other)}\n`;
      const box = visit(known, { lines: [`StrictHostKeyChecking ${mode}`], replies: [true] });
      const { code, message } = await box.failure();
      expect(code).toBe('host-key');
      expect(message).toContain(
        `now ssh-ed25519 ${fingerprintOf(server.hostKey)}, but ${box.known}, line 3 has ${fingerprintOf(other)}`,
      );
      expect([box.asked, readFileSync(box.known, 'utf8')]).toEqual([[], known]);
    },
  );

  test('a revoked key is refused, though it is also on file', async () => {
    const line = publicLine(server.hostKey);
    const { code, message } = await visit(`${nameOf(server)} ${line}\n@revoked * ${line}\n`).failure();
    expect([code, message]).toEqual(['host-key', expect.stringContaining('revoked')]);
  });

  test('F06: finds a hashed name, a pattern and the bare name, but not a negated one', async () => {
    const line = publicLine(server.hostKey);
    const hashed = visit(`${nameOf(server)} ${line}\n`);
    keygen('-H', '-f', hashed.known);
    await hashed.connect();
    await visit(`elsewhere,[127.0.?.*]:* ${line}\n`).connect();
    await visit(`127.0.0.1 ${line}\n`).connect();
    expect(await visit(`[*]:*,!${nameOf(server)} ${line}\n`).failure()).toMatchObject({ code: 'needs-input' });
  });

  test('F07: asks the server for the type that is on file', async () => {
    expect(await visit(`${nameOf(server)} ${publicLine(ecdsa)}\n`).whoami()).toBe('tester');
  });
});

test('F07: a key of a new type is told from a changed one', async () => {
  const host = await startSshd();
  const box = visitor('builtin', `${nameOf(host)} ${publicLine(ecdsa)}\n`, { host, replies: [true] });
  await box.connect();
  expect(box.asked).toMatchObject([{ danger: true, message: expect.stringContaining('another type') }]);
});

describe('F08: a host with a certificate', () => {
  async function certified() {
    const key = generateKey(newFile('key'));
    keygen('-s', authority, '-I', 'host', '-h', '-n', '127.0.0.1', `${key}.pub`);
    return { key, host: await startSshd({ config: [`HostKey ${key}`, `HostCertificate ${key}-cert.pub`] }) };
  }

  test('is verified through its authority, or by its plain key', async () => {
    const { host, key } = await certified();
    const line = `@cert-authority ${nameOf(host)} ${publicLine(authority)}\n`;
    const box = visitor(undefined, line, { host });
    expect(await box.whoami()).toBe('tester');
    expect(readFileSync(box.known, 'utf8')).toBe(line);
    expect(await visitor(undefined, `${nameOf(host)} ${publicLine(key)}\n`, { host }).whoami()).toBe('tester');
    const stranger = visitor(undefined, `@cert-authority * ${publicLine(other)}\n`, { host });
    expect(await stranger.failure()).toMatchObject({ code: 'needs-input' });
  });

  test('the built-in client says that it cannot check one, and saves the plain key', async () => {
    const { host, key } = await certified();
    const box = visitor('builtin', `@cert-authority * ${publicLine(authority)}\n`, { host, replies: [true] });
    await box.connect();
    expect(box.asked[0].message).toMatch(/host certificates need OpenSSH's client/);
    expect(readFileSync(box.known, 'utf8')).toContain(`${nameOf(host)} ${publicLine(key)}`);
  });
});

describe('known_hosts', () => {
  const blob = (key) => Buffer.from(publicLine(key).split(' ')[1], 'base64');

  test.each([
    ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['CR alone', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['capitals and tabs', (text) => Buffer.from(text.replace('web ', ' \tWEB\t'))],
  ])('is read and added to with %s', async (_, save) => {
    const file = newFile();
    writeFileSync(file, save(`damaged line\nweb ${publicLine(other)} a comment\n`));
    await addKnownKey(file, 'web', blob(ecdsa), false);
    expect(findKnownKeys([file], 'web').map(({ key }) => key)).toEqual([blob(other), blob(ecdsa)]);
  });

  test('a last line without its line break stays whole', async () => {
    const file = newFile();
    writeFileSync(file, `web ${publicLine(other)}`);
    await addKnownKey(file, 'db', blob(ecdsa), false);
    expect(readFileSync(file, 'utf8')).toBe(`web ${publicLine(other)}\ndb ${publicLine(ecdsa)}\n`);
  });

  test('a name that was added vouches for itself and for no other', async () => {
    const name = fc.string({ unit: fc.constantFrom(...'ab*?!,# \n|@[]:.'), minLength: 1, maxLength: 4 });
    const folder = scratchFolder('known');
    let count = 0;
    await fc.assert(
      fc.asyncProperty(name, name, async (added, asked) => {
        const file = join(folder, `${count++}`);
        await addKnownKey(file, added, blob(other), false);
        expect(findKnownKeys([file], added)).toHaveLength(1);
        expect(findKnownKeys([file], asked)).toHaveLength(added === asked ? 1 : 0);
      }),
    );
  });

  test('a file that cannot be written costs a warning, not the connection', async () => {
    const file = join(server.hostKey, 'known_hosts');
    const box = client(`UserKnownHostsFile ${file}\n${server.hostBlock('box')}`, [true]);
    expect(await box.whoami()).toBe('tester');
    expect(box.messages).toEqual([expect.stringContaining(`could not be saved in ${file}`)]);
  });
});
