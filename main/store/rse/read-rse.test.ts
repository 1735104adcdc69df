import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readRse } from '.';
import { filesOf, filter, folderWith, host, node, pool, profile, service, zipOf } from './testing/trees';

const CORE = '.metadata/.plugins/org.eclipse.rse.core';
const PREFERENCES = '.metadata/.plugins/org.eclipse.core.runtime/.settings/org.eclipse.rse.core.prefs';
const HEAD = '00-name=pc\n01-type=Profile\n';
const SMALL = profile(
  'pc',
  pool('Logs', 'ssh.files', filter('All', ['/var/log/*'])),
  host('web.1', 'linux', service('ssh.files', 2222)),
);
const read = (files: Record<string, string | Uint8Array>) => readRse(folderWith(files));
const readZip = (zip: Buffer) => readRse(join(folderWith({ 'a.zip': zip }), 'a.zip'));
const refusal = (code: string, words: string) => ({ code, message: expect.stringContaining(words) });

describe('finds the profiles and the user ids', () => {
  test.each([`${CORE}/profiles/PRF.pc_0`, 'RemoteSystemsConnections/dom.properties/PRF.pc_0'])(
    'from each folder down to %s',
    async (route) => {
      const root = folderWith({ ...filesOf(SMALL, route), [PREFERENCES]: 'useridperkey=pc.web\\=x;pc.web.1\\=bob;' });
      const names = route.split('/');
      for (let depth = 0; depth <= names.length; depth++) {
        expect(await readRse(join(root, ...names.slice(0, depth)))).toMatchObject({
          profiles: [{ name: 'pc', connections: [{ name: 'web.1', user: 'bob', subsystems: [{ port: 2222 }] }] }],
          omissions: [],
        });
      }
    },
  );

  test("a subsystem's own user id, and the system type's default", async () => {
    const preferences =
      'useridperkey=pc.web.1.Files\\=sftp;\norg.eclipse.rse.systemtype.linux.systemType.defaultUserId=all';
    const { profiles } = await read({
      ...filesOf(SMALL, 'profiles/PRF.pc'),
      'org.eclipse.rse.core.prefs': preferences,
    });
    expect(profiles[0]?.connections).toMatchObject([{ user: 'all', subsystems: [{ user: 'sftp' }] }]);
  });
});

test('reads back any names and strings, in order', async () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'grapheme' })).map((middle) => `<${middle}>`);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(text, fc.array(text, { maxLength: 3 })), { maxLength: 12 }), async (given) => {
      const filters = given.map(([name, strings]) => filter(name, strings));
      const { profiles } = await read(filesOf(profile('pc', pool('P', 'ssh.files', ...filters)), 'PRF.pc'));
      expect(profiles[0]?.pools[0]?.filters.map(({ name, strings }) => [name, strings])).toEqual(given);
    }),
    { numRuns: 30 },
  );
});

test.each<[string, (text: string) => string | Buffer]>([
  ['older keys', (text) => text.replace(/0[01]-(name|type)/g, 'n-$1').replace(/0[356]-/g, '')],
  ['other older keys', (text) => text.replace(/(0[01])-(name|type)/g, '$1-node-$2')],
  ['lines in another order', (text) => text.split('\n').reverse().join('\n')],
  ['UTF-16, CRLF and stray spaces', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '  \r\n ')}`, 'utf16le')],
])('%s read like a clean file', async (_, change) => {
  const files = filesOf(SMALL, 'PRF.pc');
  const changed = Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));
  expect(await read(changed)).toEqual(await read(files));
});

test('follows references to numbered folders and to filters, and leaves other folders alone', async () => {
  const { profiles, omissions } = await read({
    'PRF.pc/node.properties': `${HEAD}05-ref.10=FP.b\n05-ref.9=FP.a`,
    'PRF.pc/folderNames.properties': 'FP.a=0',
    ...filesOf(pool('A', 'ssh.files'), 'PRF.pc/0'),
    'PRF.pc/FP.b/node.properties': '00-name=B\n01-type=FilterPool\n05-ref.0=F.x',
    ...filesOf(filter('X', ['/x/*']), 'PRF.pc/FP.b/F.x'),
    ...filesOf(host('leftover', 'linux'), 'PRF.pc/H.leftover'),
  });
  expect(profiles).toMatchObject([
    { connections: [], pools: [{ name: 'A' }, { name: 'B', filters: [{ name: 'X' }] }] },
  ]);
  expect(omissions).toEqual([]);
});

test.each([
  [{ EncodingRemotePropertyKey: 'Cp1254' }, 'cp1254', 0],
  [{ EncodingRemotePropertyKey: 'Cp1252', EncodingNonRemotePropertyKey: 'MS932' }, 'cp932', 0],
  [{ EncodingRemotePropertyKey: 'Cp1252', EncodingNonRemotePropertyKey: 'UTF-8' }, undefined, 0],
  [{ EncodingRemotePropertyKey: 'Cp037' }, undefined, 1],
])('the encoding %j is %s', async (values, charset, omitted) => {
  const properties = Object.entries(values).map(([key, value]) => node('Property', key, { value }));
  const web = host('web', 'ssh', node('PropertySet', 'EncodingPropertySet', {}, ...properties));
  const { profiles, omissions } = await read(filesOf(profile('pc', web), 'PRF.pc'));
  expect([profiles[0]?.connections[0]?.charset, omissions.length]).toEqual([charset, omitted]);
});

describe('what is damaged is named, and the rest is read', () => {
  test.each([
    ['H.gone', 'connection', 'does not exist'],
    ['FP.empty', 'pool', 'is damaged'],
    ['H.odd', 'connection', 'the unknown type "hots"'],
    ['H.ok', 'connection', 'is listed twice'],
    ['H.ring', 'connection', 'behind a link'],
    ['H.outside', 'connection', 'behind a link'],
    ['H.renamed', 'connection', 'not the name of a folder'],
    ['.', 'setting', 'not the name of a folder'],
    ['..', 'setting', 'not the name of a folder'],
    ['../other', 'setting', 'not the name of a folder'],
    ['..\\\\other', 'setting', 'not the name of a folder'],
  ])('the reference %s', async (reference, kind, cause) => {
    const root = folderWith({
      'PRF.pc/node.properties': `${HEAD}05-ref.0=H.ok\n05-ref.1=${reference}`,
      'PRF.pc/folderNames.properties': 'H.renamed=../other',
      'PRF.pc/H.odd/node.properties': '01-type=Hots',
      'PRF.pc/FP.empty/node.properties': '',
      ...filesOf(host('ok', 'linux'), 'PRF.pc/H.ok'),
      ...filesOf(host('other', 'linux'), 'other'),
    });
    symlinkSync('.', join(root, 'PRF.pc/H.ring'));
    symlinkSync('../other', join(root, 'PRF.pc/H.outside'));
    expect(await readRse(root)).toMatchObject({
      profiles: [{ connections: [{ name: 'ok' }] }],
      omissions: [{ kind, reason: expect.stringContaining(cause) }],
    });
  });

  test('an inline node without a type, in a file that is not UTF-8', async () => {
    const { omissions } = await read({
      'PRF.pc/node.properties': Buffer.from(`${HEAD}06-child.0.00-name=é`, 'latin1'),
    });
    expect(omissions).toMatchObject([
      { reason: expect.stringContaining('read as Latin-1') },
      { name: 'é', reason: expect.stringContaining('no "01-type"') },
    ]);
  });

  test('a port, and a whole profile', async () => {
    const web = host('web', 'linux', service('ssh.files', 70000), service('ssh.shells', 0));
    expect(await read({ ...filesOf(profile('pc', web), 'PRF.pc'), 'PRF.team/': '' })).toMatchObject({
      profiles: [{ connections: [{ subsystems: [{ port: undefined }, { port: undefined }] }] }],
      omissions: [{ name: 'web/port' }, { kind: 'profile', name: 'PRF.team' }],
    });
  });
});

test.each([
  [{ 'notes.txt': '' }, refusal('not-found', 'holds no profiles of RSE')],
  [{ 'PRF.pc/node.properties': 'hello' }, refusal('invalid', 'is damaged')],
  [filesOf(host('web', 'linux'), 'PRF.pc'), refusal('invalid', 'is not a profile')],
  [{ 'PRF.pc/node.properties': Buffer.alloc(17 << 20, '#') }, refusal('too-large', '16 MiB')],
  [{ 'PRF.pc/node.properties': `${HEAD}${'06-child.0.'.repeat(100_000)}00-name=x` }, refusal('too-large', '64 levels')],
  [
    Object.fromEntries(
      Array.from({ length: 70 }, (_, n) => [`PRF.pc/${'a/'.repeat(n)}node.properties`, `${HEAD}05-ref.0=a`]),
    ),
    refusal('too-large', '64 levels'),
  ],
  [
    { 'PRF.pc/node.properties': HEAD + Array.from({ length: 200_001 }, (_, n) => `ref.${n}=a\n`).join('') },
    refusal('too-large', '200,000 nodes'),
  ],
])('refuses a folder, case %#', async (files, expected) => {
  await expect(read(files)).rejects.toMatchObject(expected);
});

test('refuses a path that does not exist, and stops when cancelled', async () => {
  const root = folderWith(filesOf(SMALL, 'PRF.pc'));
  await expect(readRse(join(root, 'absent'))).rejects.toMatchObject(refusal('not-found', 'does not exist'));
  await expect(readRse(root, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'cancelled' });
});

describe('an exported connection', () => {
  const BLANK = Buffer.alloc(15 << 20, '#');

  test.each(['/DOM', 'DOM'])('reads like a folder, with its entries below %s', async (top) => {
    const zip = zipOf({ '/provider.id': 'any', [`${top}/`]: '', ...filesOf(SMALL, top) });
    expect(await readZip(zip)).toEqual(await read(filesOf(SMALL, 'PRF.pc')));
  });

  test.each<[() => Buffer, object]>([
    [() => Buffer.from('plain text'), refusal('invalid', "can't be read as a zip")],
    [() => zipOf(filesOf(SMALL, '/DOM')).subarray(0, 200), refusal('invalid', "can't be read as a zip")],
    [() => zipOf({ 'a.txt': '' }), refusal('invalid', 'no DOM/node.properties')],
    [() => zipOf({ '/DOM/node.properties': Buffer.alloc(17 << 20) }), refusal('too-large', '16 MiB')],
    [() => zipOf({ '/DOM/node.properties': BLANK }, 100), refusal('invalid', 'too many bytes')],
    [
      () => zipOf(Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`/DOM/${n}/node.properties`, BLANK]))),
      refusal('too-large', '64 MiB'),
    ],
    [
      () => zipOf(Object.fromEntries(Array.from({ length: 20_001 }, (_, n) => [n, '']))),
      refusal('too-large', '20,000 entries'),
    ],
  ])('is refused, case %#', async (make, expected) => {
    await expect(readZip(make())).rejects.toMatchObject(expected);
  });
});
