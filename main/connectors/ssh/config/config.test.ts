import { existsSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder, writeTree } from '../../../../e2e/hosts/scratch';
import { configFile, eventually, setEnv } from '../testing/client';
import { SshConfig } from '.';
import { splitArguments } from './lines';
import { matchesPattern } from './patterns';

const read = (text, others = {}) => new SshConfig(configFile(text, others));
const aliases = async (config) => (await config.listHosts()).hosts.map(({ alias }) => alias);

/** The config of a user whose ~/.ssh holds `files`. */
function inHome(files) {
  setEnv('HOME', writeTree(scratchFolder('home'), files));
  return new SshConfig(undefined, join(homedir(), 'etc/ssh_config'));
}

test('F01: lists the hosts of included files, in place', async () => {
  const config = inHome({
    '.ssh/config': 'Host first\nHost *\nInclude config.d/*.conf ~/more\nHost last !not wild*',
    '.ssh/config.d/b.conf': 'Host b\nMatch all\nInclude nested',
    '.ssh/config.d/a.conf': 'Host a a2\nHostName %h.test\nUser ann\nPort 2',
    '.ssh/config.d/.hidden.conf': 'Host hidden',
    '.ssh/nested': 'Host nested',
    more: 'Host more',
    'etc/ssh_config': 'Host system',
  });
  expect(await aliases(config)).toEqual(['first', 'a', 'a2', 'b', 'nested', 'more', 'last', 'system']);
  expect((await config.listHosts()).hosts[2]).toEqual({ alias: 'a2', hostName: 'a2.test', user: 'ann', port: 2 });
});

test('F02: a Match block applies only where it holds, and listing runs no command', async () => {
  const ran = join(scratchFolder('ran'), 'ran');
  const config = read(`Match host db*\nUser dba\nMatch exec "touch ${ran}"\nProxyJump hop\nHost web db1\nUser ann`);
  expect((await config.listHosts()).hosts.map(({ user }) => user)).toEqual(['ann', 'dba']);
  expect(existsSync(ran)).toBe(false);
  expect(await config.resolve({ host: 'web' })).toMatchObject({ user: 'ann', jumps: [{ host: 'hop' }] });
});

test('F04: expands tokens in names, keys and commands', async () => {
  const config = read('Host box*\nHostName %h.test\nUser ann\nIdentityFile %d/%r@%h:%p%%\nProxyCommand via %n %h %p');
  expect(await config.resolve({ host: 'box1' })).toMatchObject({
    hostName: 'box1.test',
    identityFiles: [`${homedir()}/ann@box1.test:22%`],
    proxyCommand: 'via box1 box1.test 22',
  });
});

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16 and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['a comment in Latin-1', (text) => Buffer.concat([Buffer.from('# café\n', 'latin1'), Buffer.from(text)])],
  ['no-break spaces', (text) => text.replaceAll(' ', '\u00a0')],
])('reads a file with %s', async (_, save) => {
  const hosts = ['web', 'www'].map((alias) => ({ alias, hostName: alias, user: 'rené' }));
  expect(await read(save('Host web www\n  User rené \n')).listHosts()).toEqual({ hosts, problems: [] });
});

describe('a config with faults', () => {
  test.each([
    ['Port 99999', '"99999" is not a port'],
    ['User "ann', 'a quote is not closed'],
    ['Compression maybe', '"maybe" is none of'],
    ['ProxyJump a,,b', 'is not a jump host'],
    ['LocalForward 80 81', 'host:port'],
    ['IdentityFile a b', 'one value too many'],
  ])('"%s" stops the hosts that it applies to, and no others', async (line, words) => {
    const config = read(`Host bad\n${line}\nHost good\n`);
    const message = expect.stringMatching(`config, line 2: .*${words}`);
    expect(await config.listHosts()).toMatchObject({ hosts: [{}, {}], problems: [message] });
    await expect(config.resolve({ host: 'bad' })).rejects.toMatchObject({ code: 'invalid', message });
    expect((await config.resolve({ host: 'good' })).port).toBe(22);
  });

  test('an unknown token is named, but not the command that has it', async () => {
    const { message } = await read('ProxyCommand via --token abc%zdef')
      .resolve({ host: 'web' })
      .catch((error) => error);
    expect(message).toBe('The ssh config has the unknown token "%z" in a command. Write %% for a percent sign.');
  });

  test('a line in a code page or with a control character is reported', async () => {
    const { hosts, problems } = await read(Buffer.from('Host web\nUser rené\nHost db\0', 'latin1')).listHosts();
    expect(hosts[0].user).toBe('rené');
    expect(problems).toEqual([
      expect.stringContaining('line 2: this is not UTF-8'),
      expect.stringContaining('line 3: this has a control'),
    ]);
  });

  test('an unknown keyword is reported, unless IgnoreUnknown names it, and stops nothing', async () => {
    const config = read('IgnoreUnknown Fut*\nFuture 1\nHots web\nPort 2');
    expect((await config.listHosts()).problems).toEqual([expect.stringContaining('line 3: "hots" is not a keyword')]);
    expect((await config.resolve({ host: 'web' })).port).toBe(2);
  });

  test('includes that loop or multiply are refused', async () => {
    expect((await inHome({ '.ssh/config': 'Include config' }).listHosts()).problems[0]).toMatch(/includes itself/);
    const levels = Array.from({ length: 12 }, (_, level) => [`.ssh/${level}`, `Include${` ${level + 1}`.repeat(9)}`]);
    const config = inHome({ '.ssh/config': 'Include 0', ...Object.fromEntries(levels) });
    expect((await config.listHosts()).problems[0]).toMatch(/more than 10,000 files/);
  });

  test('a named file must exist, and the default one need not', async () => {
    await expect(new SshConfig('/no/such/config').listHosts()).rejects.toMatchObject({ code: 'not-found' });
    expect(await inHome({}).listHosts()).toEqual({ hosts: [], problems: [] });
  });

  test('no text makes listing fail', async () => {
    const folder = scratchFolder('config');
    const word = fc.oneof(
      fc.constantFrom('Host', 'Match', 'HostName', 'Port', 'ProxyJump', 'host', '%', '\n', '\n'),
      fc.string(),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(word, { size: 'medium' }), async (words) => {
        const { problems } = await new SshConfig(
          join(writeTree(folder, { config: words.join(' ') }), 'config'),
        ).listHosts();
        for (const problem of problems) expect(problem).toMatch(/, line \d+: |^Host /);
      }),
    );
  });
});

test('a pattern matches as its regular expression does', () => {
  const text = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  fc.assert(
    fc.property(text('ab'), text('ab*?'), (name, pattern) => {
      const expression = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`);
      expect(matchesPattern(name, pattern)).toBe(expression.test(name));
    }),
    { numRuns: 2000 },
  );
});

test('quoted words come back as they were', () => {
  fc.assert(
    fc.property(fc.array(fc.string()), (words) => {
      expect(splitArguments(words.map((word) => `"${word.replace(/["\\]/g, '\\$&')}"`).join(' '))).toEqual(words);
    }),
  );
});

test('watch follows a config that appears, is replaced, gains includes, is a link and goes', async () => {
  const config = inHome({});
  const [home, own] = [homedir(), join(homedir(), '.ssh/config')];
  let seen = [];
  onTestFinished(
    config.watch(async () => {
      seen = await aliases(config);
    }),
  );
  const shows = (hosts) => eventually(() => seen).toEqual(hosts);
  writeTree(home, { '.ssh/config': 'Host a' });
  await shows(['a']);
  renameSync(join(writeTree(home, { new: 'Include d/*\nHost b' }), 'new'), own);
  await shows(['b']);
  writeTree(home, { '.ssh/d/one': 'Host c' });
  await shows(['c', 'b']);
  rmSync(own);
  symlinkSync(join(writeTree(home, { 'dotfiles/ssh': 'Host d' }), 'dotfiles/ssh'), own);
  await shows(['d']);
  writeTree(home, { 'dotfiles/ssh': 'Host e' });
  await shows(['e']);
  rmSync(join(home, '.ssh'), { recursive: true });
  await shows([]);
});
