import { execFileSync } from 'node:child_process';
import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder, writeTree } from '../../../../e2e/hosts/scratch';
import { Sshd } from '../../../../e2e/hosts/sshd';
import { authorizedKey, block, client, keygen, publicLine, setEnv } from '../testing/client';
import { parseKeyFile } from './key-file';

const PASSPHRASE = 'pass phrase é';
const TYPES = { ed25519: [], rsa: ['-b', '1024'], ecdsa: ['-b', '256'], ecdsa521: ['-b', '521'] };
const originals = {};
let server: Sshd;
beforeAll(async () => {
  server = await Sshd.start();
  for (const [type, args] of Object.entries(TYPES)) {
    originals[type] = authorizedKey(server, '', '-t', type.replace('521', ''), ...args);
  }
});
afterAll(() => server.stop());

const byKeygen =
  (...args) =>
  (from, to, passphrase) => {
    copyFileSync(from, to);
    keygen('-p', '-a', '1', '-P', '', '-N', passphrase, '-f', to, ...args);
  };
const byPuttygen = (parameters) => (from, to, passphrase) => {
  writeFileSync(`${to}.passphrase`, passphrase);
  execFileSync('puttygen', [from, '-o', to, '-P', '--new-passphrase', `${to}.passphrase`, '--ppk-param', parameters]);
};
const FORMATS = {
  OpenSSH: byKeygen(),
  'OpenSSH with GCM': byKeygen('-Z', 'aes256-gcm@openssh.com'),
  PEM: byKeygen('-m', 'PEM'),
  PKCS8: byKeygen('-m', 'PKCS8'),
  'PuTTY 2': byPuttygen('version=2'),
  'PuTTY 3': byPuttygen('version=3,memory=64,passes=1'),
};

/** With no .pub beside it. */
function convert(format, type, passphrase) {
  const key = join(scratchFolder('key'), 'id');
  FORMATS[format](originals[type], key, passphrase);
  return key;
}

const user = (key, replies = []) => client(block(server, [], [key]), replies, { transport: 'builtin' });

describe.each(Object.keys(FORMATS))('F09: %s', (format) => {
  test.each(Object.keys(TYPES))('%s logs in, and is asked about only if it is encrypted', async (type) => {
    await user(convert(format, type, '')).connect();
    const box = user(convert(format, type, PASSPHRASE), ['wrong', PASSPHRASE]);
    await box.connect();
    expect(box.labels()).toEqual(['Passphrase', 'Passphrase']);
  });

  test('is read after an editor on Windows has saved it', async () => {
    const key = convert(format, 'ecdsa', '');
    writeFileSync(key, Buffer.from(`\ufeff\r\n${readFileSync(key, 'utf8').replace(/\r?\n/g, '\r\n')}`, 'utf16le'));
    expect(await user(key).whoami()).toBe('tester');
  });

  test('damaged, it is refused or is still a key, and never hangs', async () => {
    const text = readFileSync(convert(format, 'ecdsa', ''), 'utf8');
    await fc.assert(
      fc.asyncProperty(fc.nat(text.length), fc.nat(80), fc.string(), async (at, cut, added) => {
        const read = async () => parseKeyFile(text.slice(0, at) + added + text.slice(at + cut)).unlock?.('');
        const result = await read().catch((error) => error);
        if (result instanceof Error) expect(result.name).toBe('YonderError');
        else if (result) expect(result.secret.type).toBe('private');
      }),
    );
  });
});

test('F09: an ed25519 key in PKCS8 logs in', async () => {
  const key = join(scratchFolder('key'), 'id');
  execFileSync('openssl', ['genpkey', '-algorithm', 'ed25519', '-out', key]);
  const point = execFileSync('openssl', ['pkey', '-in', key, '-pubout', '-outform', 'DER']).subarray(-32);
  const head = Buffer.from(publicLine(server.clientKey).split(' ')[1], 'base64').subarray(0, -32);
  appendFileSync(server.authorizedKeys, `ssh-ed25519 ${Buffer.concat([head, point]).toString('base64')}\n`);
  expect(await user(key).whoami()).toBe('tester');
});

test('a key that cannot be used is named with the reason, and the next is tried', async () => {
  const folder = writeTree(scratchFolder('key'), {
    notes: 'not a key',
    cut: readFileSync(server.clientKey, 'utf8').slice(0, 200),
    huge: 'x'.repeat(2_000_000),
  });
  const keys = ['notes', 'cut', 'huge', 'missing', '.'].map((name) => join(folder, name));
  const { message } = await client(block(server, [], keys)).failure();
  expect(message).toMatch(
    /notes cannot be used. It is not a key.*last line is missing.*larger than 1 MiB.*missing does not exist.*is a folder/,
  );
  expect(await client(block(server, [], [...keys, server.clientKey])).whoami()).toBe('tester');
});

test('without IdentityFile, the default keys are tried', async () => {
  setEnv('HOME', writeTree(scratchFolder('home'), { '.ssh/id_ecdsa': readFileSync(originals.ecdsa) }));
  expect(await client(block(server, [], [])).whoami()).toBe('tester');
});
