import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { freePort } from '../../e2e/hosts/processes';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { Sshd } from '../../e2e/hosts/sshd';
import { actionContext } from '../host/plugin-context';
import { listFiles } from './list-files';
import { Matcher } from './matcher';
import { previewReplace, replace } from './replace';
import { rigOf } from './testing/rig';

let server: Sshd;
let rig: Awaited<ReturnType<typeof rigOf>>;
const treeOf = (files) => writeTree(scratchFolder('tree'), files);

beforeAll(async () => {
  server = await Sshd.start();
  rig = await rigOf([server.hostBlock('web1'), server.hostBlock('web2'), server.hostBlock('down', await freePort())]);
});

afterAll(async () => {
  await rig.host.close();
  await server.stop();
});

test('a pool is searched on each host that uses it, by its filters, and one that is down hides none', async () => {
  const names = ['logs/a.log', 'logs/a.txt', 'logs/old/b.log', 'logs/skip/c.log', 'etc/x', 'etc/sub/y', 'one', 'two'];
  server.write({
    ...Object.fromEntries(names.map((name) => [name, 'pin'])),
    'sized/big': 'pin'.padEnd(2000),
    'sized/small': 'pin',
  });
  const ids = ['web1', 'web2', 'down'].map(rig.idOf);
  const family = rig.host.explorer.familyOf(rig.host.explorer.filesOf(ids[0]));
  const { result: pool } = await rig.host.edit((editor) => {
    const id = editor.addPool({ name: 'Ops', family });
    const strings = ['logs/*.log /not:skip', 'logs/a*.log', 'etc/* /ns', './one', 'sized/* /size>1K', '/*'];
    editor.addFilter(id, { name: 'Logs', strings });
    for (const connection of ids) editor.setPoolUse(id, connection, true);
    return id;
  });
  const { files, problems, hosts } = await rig.find({ text: 'pin' }, [{ kind: 'poolEverywhere', pool }]);
  expect(problems).toMatchObject([{ connection: ids[2], code: 'unreachable' }]);
  for (const id of ids.slice(0, 2)) {
    const paths = files
      .filter(({ connection }) => connection === id)
      .map(({ path }) => path.slice(server.home.length + 1));
    expect(paths).toEqual(['etc/x', 'logs/a.log', 'logs/old/b.log', 'one', 'sized/big']);
  }
  expect(ids.map((id) => hosts[id].state)).toEqual(['done', 'done', 'failed']);
});

test('a search stops at its limit, and says whether there is more', async () => {
  const scope = rig.at('web1', treeOf({ many: 'pin\n'.repeat(25_000), few: 'x x' }));
  const { summary, matches } = await rig.find({ text: 'pin' }, scope, 22_000);
  expect([summary, matches.at(-1).line]).toEqual([{ matches: 22_000, files: 1, limited: true }, 22_000]);
  expect((await rig.find({ text: 'x' }, scope, 2)).summary.limited).toBe(false);
});

test('an archive is searched if it, or a folder in it, is what was chosen', async () => {
  const folder = treeOf({ 'in/a.txt': 'a pin', top: 'pin', 'real.zip/b': 'pin' });
  symlinkSync('top', join(folder, 'link'));
  execFileSync('tar', ['cf', 'a.tar', 'in', 'top', 'link'], { cwd: folder });
  const pathsIn = async (path: string, names?: string[]) => {
    const { files, problems } = await rig.find({ text: 'pin', names }, rig.at('web1', `${folder}/${path}`));
    return [...files, ...problems].map((one) => one.path?.slice(folder.length + 1));
  };
  expect(await pathsIn('a.tar')).toEqual(['a.tar/in/a.txt', 'a.tar/top']);
  expect(await pathsIn('a.tar/', ['!in'])).toEqual(['a.tar/top']);
  expect(await pathsIn('real.zip')).toEqual(['real.zip/b']);
  expect(await pathsIn('')).toEqual(['in/a.txt', 'real.zip/b', 'top']);
  const listed: string[] = [];
  await listFiles(rig.host, rig.at('Local', `${folder}/a.tar`), rig.request, ({ paths }) => void listed.push(...paths));
  expect(listed.sort()).toEqual([`${folder}/a.tar/in/a.txt`, `${folder}/a.tar/top`]);
  const { matches } = await rig.find({ text: 'pin' }, rig.at('web1', `${folder}/a.tar/in`));
  expect(matches).toMatchObject([{ path: `${folder}/a.tar/in/a.txt`, column: 3 }]);
});

test('a line past the limit is reported, and the others are searched', async () => {
  const folder = treeOf({ huge: `pin${'x'.repeat(17 * 1024 * 1024)}\npin` });
  const { matches, problems } = await rig.find({ text: 'pin' }, rig.at('Local', folder));
  expect([matches, problems]).toMatchObject([[{ line: 2 }], [{ code: 'too-large' }]]);
});

test('a slow expression is ended while this thread goes on', async () => {
  const matcher = new Matcher(/(a+)+$/gu, new AbortController().signal, { patienceMs: 300 });
  await expect(matcher.scan(`${'a'.repeat(60)}!`)).rejects.toMatchObject({ code: 'timeout' });
});

describe('the requestor', () => {
  const folder = treeOf({ a: 'pin pin\npin', b: 'nothing', c: 'pin\0', d: 'pin' });
  async function calls(answers, progress = undefined) {
    const log = [];
    const requestor = {};
    for (const name of 'beginReporting acceptFile reportBinaryFile acceptPatternMatch flushMatches endReporting'.split(
      ' ',
    )) {
      requestor[name] = async (given) => {
        const file = (given?.file ?? given)?.name;
        log.push([name, file].filter(Boolean).join(' '));
        return answers[name]?.(file);
      };
    }
    const { search } = actionContext(rig.host, [], rig.request);
    const scope = { roots: [{ connection: 'web1', path: folder }] };
    const outcome = await search(scope, { ...requestor, canRunInParallel: answers.parallel }, /PIN/i, progress).catch(
      (error) => error,
    );
    const of = (file) => log.filter((call) => call.endsWith(` ${file}`)).map((call) => call.split(' ')[0]);
    return { log, of, outcome };
  }
  const MATCH = 'acceptPatternMatch';

  test('is called in order, for every file, one file at a time', async () => {
    const { log, of } = await calls({});
    expect([log[0], log.at(-1), log.length]).toEqual(['beginReporting', 'endReporting', 14]);
    expect(of('a')).toEqual(['acceptFile', MATCH, MATCH, MATCH, 'flushMatches']);
    expect(of('b')).toEqual(['acceptFile', 'flushMatches']);
    expect(of('c')).toEqual(['acceptFile', 'reportBinaryFile']);
    expect(
      log
        .slice(1, -1)
        .map((call) => call.at(-1))
        .join(''),
    ).toMatch(/^(?:(.)\1+(?!.*\1)){4}$/);
  });

  test('skips a file, asks for a binary one, and ends one file only', async () => {
    const { of } = await calls({
      acceptFile: (file) => file !== 'b',
      reportBinaryFile: () => true,
      [MATCH]: () => false,
    });
    expect(of('b')).toEqual(['acceptFile']);
    expect(of('c')).toEqual(['acceptFile', 'reportBinaryFile', MATCH, 'flushMatches']);
    for (const file of 'ad') expect(of(file)).toEqual(['acceptFile', MATCH, 'flushMatches']);
  });

  test('may throw, which is recorded', async () => {
    const failOn = (name) => (file) => {
      if (file === name) throw new Error(`No ${name}.`);
    };
    const { of, outcome } = await calls({ acceptFile: failOn('b'), [MATCH]: failOn('a') });
    expect(outcome.problems.map(({ message }) => message).sort()).toEqual(['No a.', 'No b.']);
    for (const file of 'ad') expect(of(file)).toEqual(['acceptFile', MATCH, 'flushMatches']);
  });

  test('gets files side by side if it can take them', async () => {
    const waiting = [];
    const untilAll = () => new Promise((resolve) => waiting.push(resolve) === 4 && waiting.map((go) => go(true)));
    const { log } = await calls({ parallel: () => true, acceptFile: untilAll });
    expect(log.slice(1, 5).sort()).toEqual([...'abcd'].map((file) => `acceptFile ${file}`));
  });

  test('is told of the end after a cancel', async () => {
    const stop = new AbortController();
    const { log, outcome } = await calls({ [MATCH]: () => stop.abort() }, { signal: stop.signal });
    expect([outcome.code, ...log.slice(-2)]).toEqual(['cancelled', expect.stringContaining(MATCH), 'endReporting']);
  });
});

describe('replace', () => {
  async function previewOf(query, replacement, names) {
    const parts = [];
    const files = names.map((name) => ({ connection: rig.idOf('web1'), path: join(server.home, name) }));
    await previewReplace(
      { query, replacement, files },
      { ...rig.request, send: async (part) => void parts.push(part) },
    );
    const apply = (choose = (_match) => true) => {
      const chosen = parts.map(({ preview }) => ({ ...preview, matches: preview.replacements.filter(choose) }));
      return replace({ query, replacement, files: chosen }, { ...rig.request, send: async () => {} });
    };
    return { parts, apply };
  }
  const wide = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

  test.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['damaged UTF-8', (text) => Buffer.concat([Buffer.from(text), Buffer.of(0xff)])],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
    ['UTF-16 LE', wide],
    ['UTF-16 BE', (text) => wide(text).swap16()],
  ])('changes only the chosen matches in %s', async (_name, encode) => {
    server.write({ conf: encode('é a=1 b=2\r\nc=3\nà d=4') });
    const path = join(server.home, 'conf');
    chmodSync(path, 0o750);
    const { mode, uid } = statSync(path);
    const { parts, apply } = await previewOf({ text: '(\\w)=(\\d)', regex: true }, '$2ü$1', ['conf']);
    expect(parts[0].preview.replacements[1]).toMatchObject({
      column: 7,
      after: { text: 'é a=1 2üb', start: 6, end: 9 },
    });
    expect(await apply(({ line, column }) => line > 1 || column > 3)).toEqual({ matches: 3, files: 1, skipped: [] });
    expect(readFileSync(path)).toEqual(encode('é a=1 2üb\r\n3üc\nà 4üd'));
    expect(statSync(path)).toMatchObject({ mode, uid });
  });

  test('skips a file that changed, and takes a literal replacement as it is', async () => {
    server.write({ kept: 'pin', changed: 'pin' });
    const { apply } = await previewOf({ text: 'pin' }, '$&\\n', ['kept', 'changed']);
    writeFileSync(join(server.home, 'changed'), 'pin!');
    expect(await apply()).toMatchObject({ files: 1, skipped: [{ code: 'conflict' }] });
    expect(['kept', 'changed'].map((name) => readFileSync(join(server.home, name), 'utf8'))).toEqual(['$&\\n', 'pin!']);
  });

  test('reports a character that the encoding cannot hold', async () => {
    server.write({ old: Buffer.from('caf\xe9\npin', 'latin1') });
    const { parts } = await previewOf({ text: 'pin' }, 'я', ['old']);
    expect(parts[0].problem.message).toMatch(/its encoding can't hold "я"/);
  });
});
