import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { frameSource } from '../../app/console/java';
import { MOST_PROBLEMS } from '../../app/console/model';
import { problemsByFile } from '../../app/console/problem-rows';
import { referencesIn } from '../../app/console/references';
import { LOCAL_CONNECTION_ID as connection } from '../../app/profiles/model';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { actionContext } from '../host/plugin-context';
import { rigOf } from '../search/testing/rig';
import { boardOf } from './board';
import { openConsole } from './console';
import { locateFile } from './locate';

let rig: Awaited<ReturnType<typeof rigOf>>;
beforeAll(async () => {
  rig = await rigOf([]);
});
afterAll(() => rig.host.close());

const listed = (filter = '') =>
  problemsByFile([...boardOf(rig.host).sets.values()], filter).flatMap(({ children }) =>
    children.map(({ problem }) => problem),
  );

async function feed(output: string, folder = '/p', size = output.length) {
  const console = openConsole(rig.host, { connection, folder, name: 'run', problems: true });
  for (let at = 0; at < output.length; at += size) console.write(output.slice(at, at + size));
  await console.close();
}

async function run(command: string, files: Record<string, string>) {
  const folder = writeTree(scratchFolder('tools'), files);
  const env = { PATH: `/usr/bin:${process.env.PATH}`, LANG: 'C.UTF-8' };
  const { stdout } = spawnSync('sh', ['-c', `${command} 2>&1`], { cwd: folder, encoding: 'utf8', env });
  boardOf(rig.host).clear();
  await feed(stdout, folder, 7);
  const places = listed().map(({ path, line, column, severity }) => [
    path.replace(`${folder}/`, ''),
    line,
    column,
    severity,
  ]);
  const targets = stdout
    .split('\n')
    .flatMap(referencesIn)
    .map(({ target }) => target);
  return { folder, places, targets };
}

test('gcc in colour, under a make that enters a folder', async () => {
  const { places } = await run('make', {
    Makefile: 'all:\n\t$(MAKE) -C "my lib"\n',
    'my lib/Makefile': 'all:\n\tgcc -Wall -fdiagnostics-color=always -fdiagnostics-urls=always -c "a b.c"\n',
    'my lib/a b.c': 'int f(void) {\n  int idle;\n  return gone;\n}\n',
  });
  expect(places).toContainEqual(['my lib/a b.c', 3, 10, 'error']);
  expect(places).toContainEqual(['my lib/a b.c', 2, 7, 'warning']);
  expect(listed('idle')[0].message).toBe('unused variable ‘idle’ [-Wunused-variable]');
});

test.each([
  ['before', 'a.c:1: error: no\nIN\nOUT\n'],
  ['after', 'IN\nOUT\na.c:1: error: no\n'],
])("an error that comes %s make's words still finds its folder", async (_, order) => {
  const folder = writeTree(scratchFolder('order'), { 'lib/a.c': '' });
  const said = (verb: string) => `make[1]: ${verb} directory '${folder}/lib'`;
  boardOf(rig.host).clear();
  await feed(
    order.replace(/^(IN|OUT)$/gm, (word) => said(word === 'IN' ? 'Entering' : 'Leaving')),
    folder,
  );
  await vi.waitFor(() => expect(listed()).toMatchObject([{ path: `${folder}/lib/a.c` }]), 15_000);
  expect(await locateFile({ connection, folders: [folder], path: 'a.c' }, rig.request)).toBe(`${folder}/lib/a.c`);
});

test.each([true, false])('tsc with --pretty %s', async (pretty) => {
  const tsc = resolve(__dirname, '../../node_modules/.bin/tsc');
  const { places } = await run(`"${tsc}" --noEmit --lib es5 --pretty ${pretty} src/a.ts`, {
    'src/a.ts': '\nconst n: number = "";\n',
  });
  expect(places).toEqual([['src/a.ts', 2, 7, 'error']]);
  expect(listed()[0].message).toMatch(/^TS2322: /);
});

test('Python: a warning, and the innermost frame of a traceback', async () => {
  const { places, targets } = await run('python3 app.py', {
    'app.py': 'import warnings, lib\nwarnings.warn("old")\nlib.f()\n',
    'lib.py': 'def f():\n    return 1 / 0\n',
  });
  expect(places).toEqual([
    ['lib.py', 2, undefined, 'error'],
    ['app.py', 2, undefined, 'warning'],
  ]);
  expect(listed('!warning')[0].message).toBe('ZeroDivisionError: division by zero');
  expect(targets.map(({ line }) => line)).toEqual([2, 3, 2]);
});

test('grep gives links and no problems', async () => {
  const { places, targets } = await run('grep -rn old .', { 'etc/hosts': '\n10 old error\n' });
  expect([places, targets]).toEqual([[], [{ kind: 'file', path: './etc/hosts', line: 2 }]]);
});

test('a frame of Java is found by its package', async () => {
  const source = 'package a.b;\nclass C { public static void main(String[] s) {\nthrow new Error(); } }\n';
  const { folder, targets } = await run('java src/main/java/a/b/C.java', {
    'src/main/java/a/b/C.java': source,
    'xa/b/C.java': '',
    'C.java': '',
  });
  const { path, line } = frameSource(targets.find(({ kind }) => kind === 'java').text);
  const found = await locateFile({ connection, folders: [folder], path, deep: true }, rig.request);
  expect([found, line]).toEqual([join(folder, 'src/main/java/a/b/C.java'), 3]);
});

test('a path goes up from where a link leads, and a missing file is named', async () => {
  const folder = writeTree(scratchFolder('locate'), { 'real/build/x': '', 'real/a.c': '', 'a.c': '' });
  symlinkSync('real/build', join(folder, 'build'));
  const locate = (path: string) => locateFile({ connection, folders: [`${folder}/build`], path }, rig.request);
  expect(await locate('../a.c')).toBe(join(folder, 'real/a.c'));
  for (const path of ['b.c', 'x/b.c', 'no/../b.c'])
    await expect(locate(path)).rejects.toThrow(`There is no file "${path}" in "${folder}/build" on Local.`);
});

test('a run replaces its last, and a flood or an endless line is bounded', async () => {
  boardOf(rig.host).clear();
  await feed(Array.from({ length: MOST_PROBLEMS + 3 }, (_, at) => `a.c:${at + 1}: error: no\r\n`).join(''));
  expect([...boardOf(rig.host).sets.values()].map((set) => [set.problems.length, set.omitted])).toEqual([
    [MOST_PROBLEMS, 3],
  ]);
  await feed(`a.c:1: error: ${'x'.repeat(2e7)}\n50%\rb.c:2: warning: last`, '/p', 65536);
  expect(listed().map(({ path, message }) => [path, message.length])).toEqual([
    ['/p/a.c', 1000],
    ['/p/b.c', 4],
  ]);
  await feed('fine\n');
  expect(listed()).toEqual([]);
});

test("a plug-in's report replaces its owner's, and a bad one changes nothing", async () => {
  boardOf(rig.host).clear();
  const { problems } = actionContext(rig.host, [], rig.request);
  await problems.report('one', [{ path: '/a', message: 'first' }]);
  await problems.report('two', [{ path: '/b', message: 'other', severity: 'info' }]);
  await problems.report('one', [{ path: '/a', line: 2, column: -1, message: 'second' }]);
  await expect(problems.report('one', [{ path: '/a' }])).rejects.toThrow('needs "path" and "message"');
  await expect(problems.report('one', [{ path: '/a', message: '', severity: 'bad' }])).rejects.toThrow('not "bad"');
  await expect(problems.report('one', [{ path: '/a', message: '', connection: 'x' }])).rejects.toThrow('no connection');
  expect(listed()).toMatchObject([{ message: 'second', line: 2, column: undefined }, { message: 'other' }]);
  await problems.report('one', []);
  expect(listed()).toMatchObject([{ source: 'two' }]);
});
