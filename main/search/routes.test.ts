import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Dropbear } from '../../e2e/hosts/dropbear';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { SFTP_SERVER, Sshd } from '../../e2e/hosts/sshd';
import { listFiles } from './list-files';
import { search } from './search';
import { rigOf, serverWith } from './testing/rig';

const BASIC = ['sh', 'find', 'grep', 'tr'];
const ROUTES = { rg: 'ripgrep', gnu: 'grep', busybox: 'grep', dropbear: 'ripgrep', sftp: 'files' };
const NAMES = Object.keys(ROUTES);
const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const FILLER = `${'filler '.repeat(9)}\n`;

let servers: Record<string, Sshd | Dropbear>;
let rig: Awaited<ReturnType<typeof rigOf>>;
const root = scratchFolder('tree');

beforeAll(async () => {
  const started = await Promise.all([
    serverWith('fish', [...BASIC, 'rg']),
    serverWith('bash', BASIC),
    serverWith('dash', BASIC, true),
    Dropbear.start(),
    Sshd.start({ config: [`ForceCommand ${SFTP_SERVER}`] }),
  ]);
  servers = Object.fromEntries(NAMES.map((name, index) => [name, started[index]]));
  rig = await rigOf(NAMES.map((name) => servers[name].hostBlock(name)));
  writeTree(root, {
    'plain.txt': 'a pin\nno\npin, Pin and spinning',
    '.hidden/.git/x': 'pin\n',
    '.gitignore': 'ignored*\n',
    '.ignore': 'ignored*\n',
    'ignored.log': 'pin\n',
    'crlf.txt': 'x\r\n😀é pin\r\n',
    'bom.txt': '\ufeffpin\n',
    'le.txt': utf16('x\r\né pin\r\n'),
    'be.txt': utf16('x\r\né pin\r\n').swap16(),
    'latin.txt': latin1('caf\xe9 pin\n'),
    'binary.bin': 'pin\n\0pin\n',
    'edge.bin': `pin\n${'x'.repeat(8187)}\0`,
    'late-nul.log': `${'x'.repeat(8191)}\n\0\0 pin\npin\n`,
    'large.log': `\ufeffpin\n${FILLER.repeat(10_000)}last pin`,
    'large-nul.log': `${FILLER.repeat(10_000)}a\0b\n\0pin\n`,
    'long.txt': `${'é'.repeat(400_000)}pin${'y'.repeat(1000)}\n`,
    "odd/-a 'b' $(c)\\:1:.txt": 'pin\n',
    'odd/line\nbreak\n': 'pin\n',
    'closed/x': 'pin\n',
    'secret.txt': 'pin\n',
    'empty.txt': '',
  });
  writeFileSync(latin1(`${root}/odd/\xff.txt`), 'pin\n');
  symlinkSync('plain.txt', join(root, 'link.txt'));
  symlinkSync('.', join(root, 'loop'));
  execFileSync('mkfifo', [join(root, 'pipe')]);
  for (const name of ['closed', 'secret.txt']) chmodSync(join(root, name), 0);
});

afterAll(async () => {
  await rig.host.close();
  await Promise.all(NAMES.map((name) => servers[name].stop()));
});

const short = ({ path, line, column }) => `${path.slice(root.length + 1)}:${line}:${column}`;

describe.each(NAMES)('on %s', (name) => {
  test('text is found in every kind of file, and what is closed is reported', async () => {
    const { matches, problems, hosts } = await rig.find({ text: 'pin', caseSensitive: true }, rig.at(name, root));
    expect(hosts[rig.idOf(name)]).toMatchObject({ state: 'done', route: ROUTES[name] });
    expect(matches.map(short)).toEqual([
      '.hidden/.git/x:1:1',
      'be.txt:2:3',
      'bom.txt:1:1',
      'crlf.txt:2:4',
      'ignored.log:1:1',
      'large-nul.log:10002:2',
      'large.log:1:1',
      'large.log:10002:6',
      'late-nul.log:2:4',
      'late-nul.log:3:1',
      'latin.txt:1:6',
      'le.txt:2:3',
      'long.txt:1:400001',
      "odd/-a 'b' $(c)\\:1:.txt:1:1",
      'odd/line\nbreak\n:1:1',
      'odd/\udcff.txt:1:1',
      'plain.txt:1:3',
      'plain.txt:3:1',
      'plain.txt:3:15',
    ]);
    expect(matches.every(({ text, start, end }) => text.slice(start, end) === 'pin' && text.length <= 500)).toBe(true);
    expect(problems.map(({ message }) => message)).toEqual(
      ['closed', 'secret.txt'].map((file) => `Cannot search "${root}/${file}": permission is denied.`),
    );
  });

  test('names narrow it, and a root may be a file, a link, from home, or missing', async () => {
    const paths = async (path, names = []) =>
      (await rig.find({ text: 'PIN', wholeWord: true, names }, rig.at(name, path))).matches.map(short);
    expect(await paths(root, ['b*.txt', 'x', '!.*', '!closed', '!be.*'])).toEqual(['bom.txt:1:1']);
    expect(await paths(`${root}/link.txt`)).toEqual(['link.txt:1:3', 'link.txt:3:1', 'link.txt:3:6']);
    expect(await paths(`${root}/loop`, ['i?nored.*'])).toEqual(['loop/ignored.log:1:1']);
    servers[name].write({ 'a b/c': 'pin' });
    expect((await rig.find({ text: 'pin' }, rig.at(name, '~/a b'))).files[0].path).toBe(`${servers[name].home}/a b/c`);
    expect((await rig.find({ text: 'pin' }, rig.at(name, `${root}/no`))).problems).toMatchObject([
      { code: 'not-found' },
    ]);
  });

  test('text that looks like shell code or an option is only text', async () => {
    const text = `-e '; echo >ran; ' "$(echo >ran)" \`echo >ran\` \\ %s [a]{1}`;
    servers[name].write({ 'code/x': `a ${text}\n` });
    const { matches, problems } = await rig.find({ text }, rig.at(name, 'code'));
    expect([matches.map(({ column }) => column), problems]).toEqual([[3], []]);
    expect(['ran', 'code/ran'].some((path) => existsSync(join(servers[name].home, path)))).toBe(false);
  });

  test('the list of files has every regular file', async () => {
    const [paths, problems] = [[], []];
    await listFiles(rig.host, rig.at(name, root), rig.request, (batch) => {
      paths.push(...batch.paths);
      problems.push(...batch.problems.map(({ path }) => path));
    });
    expect(paths).toHaveLength(21);
    expect(paths).toEqual(expect.arrayContaining([`${root}/secret.txt`, `${root}/odd/line\nbreak\n`]));
    expect(problems).toEqual([`${root}/closed`]);
  });
});

test('every route finds what a plain reading of the text finds', async () => {
  const pieces = [...'abkKsS\u212a\u017féÉßẞσςΣяЯ😀 ._-1(\\\t'];
  const word = (maxLength) => fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((p) => p.join(''));
  const encoders = [(text) => Buffer.from(text), (text) => Buffer.from(`\ufeff${text}`), utf16, latin1];
  const folder = scratchFolder('random');
  const texts = fc.sample(fc.array(word(12), { minLength: 4, maxLength: 12 }), 16).map((all, index) => {
    const lines = index % 4 === 3 ? all.map((line) => line.replace(/[^\0-\xff]/gu, 'é')) : all;
    const path = join(folder, String(index).padStart(2, '0'));
    writeFileSync(path, encoders[index % 4](lines.join(index % 3 ? '\n' : '\r\n')));
    return { path, lines };
  });
  const escaped = (text) => text.replace(/[.(\\]/g, '\\$&');
  const atom = fc.oneof(word(1).map(escaped), fc.constantFrom('\\d', '\\w', '[ak]', '.', '(é|я)', 'b?', 's+'));
  const source = fc
    .array(atom, { maxLength: 2 })
    .chain((atoms) => word(1).map((last) => atoms.join('') + escaped(last)));
  const queries = fc.oneof(fc.record({ text: word(2) }), fc.record({ text: source, regex: fc.constant(true) }));
  let total = 0;
  const property = fc.asyncProperty(queries, fc.boolean(), async (query, caseSensitive) => {
    const pattern = new RegExp(query.regex ? query.text : escaped(query.text), caseSensitive ? 'gu' : 'giu');
    const expected = texts.flatMap(({ path, lines }) =>
      lines.flatMap((text, index) =>
        [...text.matchAll(pattern)].map((found) => [path, index + 1, [...text.slice(0, found.index)].length + 1, text]),
      ),
    );
    total += expected.length;
    const scope = [...NAMES, 'Local'].flatMap((name) => rig.at(name, folder));
    const { files, problems } = await rig.find({ ...query, caseSensitive }, scope);
    expect(problems).toEqual([]);
    for (const { connection } of scope) {
      const found = files
        .filter((file) => file.connection === connection)
        .flatMap(({ path, matches }) => matches.map(({ line, column, text }) => [path, line, column, text]));
      expect(found, connection).toEqual(expected);
    }
  });
  await fc.assert(property, { numRuns: 25, endOnFailure: true });
  expect(total).toBeGreaterThan(100);
});

test.each(['rg', 'dropbear'])('a cancel ends the tool on %s', async (name) => {
  const folder = writeTree(scratchFolder('endless'), { big: '' });
  execFileSync('truncate', ['-s', '1T', join(folder, 'big')]);
  const isTool = (pid) => {
    try {
      return /^\d+ \(rg\) [^Z]/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    } catch {
      return false;
    }
  };
  const stop = new AbortController();
  const job = { query: { text: 'pin' }, scope: rig.at(name, folder), limit: 1 };
  const searching = search(rig.host, job, { ...rig.request, signal: stop.signal }, () => {});
  const pid = await vi.waitUntil(() => servers[name].sessions().find(isTool), 20_000);
  stop.abort();
  await expect(searching).rejects.toMatchObject({ code: 'cancelled' });
  await vi.waitUntil(() => !isTool(pid), 20_000);
});
