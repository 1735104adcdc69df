import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readLaunchOptions, toArguments } from '../host/launch-options';
import { parseRemoteUrl } from './parse';

test.each([
  ['sftp://web1', { opens: 'files', address: 'web1', path: '', hadPassword: false }],
  ['SFTP://me@web1:02222/var/a%20b?x=1#y', { address: 'me@web1:2222', path: '/var/a b' }],
  ['sftp://web1/~/logs;type=d', { path: '/~/logs' }],
  ['ssh://me%40corp.test@[::1]:22/ignored', { opens: 'terminal', address: 'me@corp.test@[::1]:22', path: '' }],
  ['ssh://me;fingerprint=ssh-rsa:aa@web1', { address: 'me@web1', hadPassword: false }],
  ['sftp://me:p@ss#w?rd@web1/a@b', { address: 'me@web1', path: '/a@b', hadPassword: true }],
])('reads %s', (text, expected) => {
  expect(parseRemoteUrl(text)).toMatchObject(expected);
});

test.each([
  ['ssh://-oProxyCommand=x', 'no valid host'],
  ['ssh://%2Dv', 'no valid host'],
  ['ssh://web1 -v', 'no valid host'],
  ['ssh://a`b`', 'no valid host'],
  ['ssh://wеb1', 'no valid host'],
  ['ssh://', 'no valid host'],
  ['ssh://%2Dl@web1', 'user name'],
  ['ssh://a$(b)@web1', 'user name'],
  ['ssh://web1:65536', 'port'],
  ['sftp://web1/a%0Ab', 'control character'],
  ['sftp://web1/%E2%80%AEtxt', 'control character'],
  ['sftp://web1/%zz', 'stands for no character'],
  ['ssh:web1', 'must start with'],
  [`sftp://web1/${'a'.repeat(5000)}`, 'longer than 4096'],
])('refuses link %#', (text, cause) => {
  expect(() => parseRemoteUrl(text)).toThrow(cause);
});

test('an address is always plain, and neither it nor an error holds the password', () => {
  const part = fc.string({ unit: fc.constantFrom(...'ab1-.@:;%[] $`?#'), maxLength: 6 });
  const check = (user: string, around: string, host: string) => {
    let outcome: unknown;
    try {
      outcome = parseRemoteUrl(`sftp://${user}:${around}SECRET${around}@${host}/x`);
    } catch (error) {
      expect(error.code).toBe('invalid');
      return void expect(error.message).not.toContain('SECRET');
    }
    expect(outcome).toMatchObject({ address: expect.stringMatching(/^[\w[][\w.@+:[\]-]*$/) });
    expect(JSON.stringify(outcome)).not.toContain('SECRET');
  };
  fc.assert(fc.property(part, part, part, check), { seed: 1, numRuns: 2000 });
});

test('nothing after a link, or after --, is an option', () => {
  const options = { sshConfig: 'config', plugins: ['a'], location: 'sftp://web1/', urls: ['ssh://web1'] };
  expect(readLaunchOptions(toArguments(options))).toEqual(options);
  expect(readLaunchOptions(['app', '--', '--plugin=x'])).toEqual({ plugins: [], urls: [] });
  expect(readLaunchOptions(['app', 'ssh://a', '--ssh-config=x'])).toEqual({ plugins: [], urls: ['ssh://a'] });
});
