import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { installPlugin } from './support/plugins';
import { ROOT, type User } from './support/user';

const failing = (status: number, sentence: RegExp) => ({ status, stdout: '', stderr: expect.stringMatching(sentence) });

function installActions(user: User, actions: Record<string, object>, code = '') {
  const declared = Object.entries(actions).map(([id, rest]) => ({ id, label: id, ...rest }));
  return installPlugin(user, { id: 'own', popupMenus: [{ id: 'own', actions: declared }] }, { 'index.js': code });
}

test('an empty location and an ambiguous node select nothing', async ({ user }) => {
  user.write({ 'a/x': '', 'b/x': '' });
  expect(await user.run('run', 'yonder.deleteForGood', '', '--yes')).toEqual(failing(2, /cannot be empty/));
  await user.json('filter', 'add', 'Local/Files', 'Both', 'a/*', 'b/*');
  expect(await user.run('run', '--node', 'Local/Files/Both/x', 'yonder.deleteForGood', '--yes')).toEqual(
    failing(1, /more than one "x".*\/[ab]\/x", ".*\/[ab]\/x"/),
  );
  await user.json('pool', 'add', 'Ops', '--subsystem', 'Files');
  await user.json('filter', 'add', 'Local/Files', 'Both', 'a/*', '--pool', 'Ops');
  expect(await user.run('tree', 'Local/Files/Both')).toEqual(failing(1, /pool "Ops".*pool "Local"/));
});

test('output that cannot be written fails the command', async ({ user }) => {
  const full = openSync('/dev/full', 'w');
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [join(ROOT, 'dist/cli/yonder.js'), ...args], {
      env: user.env,
      stdio: ['ignore', full, 'pipe'],
      encoding: 'utf8',
    });
  expect(run('tree')).toMatchObject({ status: 1, stderr: 'Standard output cannot be written (ENOSPC).\n' });
  expect(run('mkdir', join(user.home, 'silent'))).toMatchObject({ status: 0, stderr: '' });
  closeSync(full);
});

test('run waits for the work that an action leaves running', async ({ user }) => {
  installActions(
    user,
    { late: { class: 'late' }, crash: { class: 'crash' } },
    `exports.late = ({ files, selection }) => {
      setTimeout(() => require('fs').createWriteStream(selection[0].path + '/one').end('1'), 100);
      files.writeText('two', '2');
    };
    exports.crash = () => void setTimeout(() => { throw new Error('Too late.'); }, 500);`,
  );
  expect(await user.run('run', 'late', '.')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(['one', 'two'].map((name) => readFileSync(join(user.home, name), 'utf8'))).toEqual(['1', '2']);
  expect(await user.run('run', 'crash', '.')).toEqual(failing(1, /crashed: Too late/));
});

test("a command action's streams stay apart, and nothing is said twice", async ({ user }) => {
  installActions(user, {
    fine: { command: "echo out; printf 'e\\033r\\n' >&2" },
    bad: { command: 'echo one >&2; echo two >&2; exit 3' },
  });
  expect(await user.run('run', 'fine', '.')).toEqual({ status: 0, stdout: 'out\n', stderr: 'e\\x1Br\n' });
  expect(await user.run('run', 'bad', '.')).toEqual(failing(1, /^one\ntwo\n"bad" ended with status 3 on "[^"]*"\.\n$/));
});

test('--set refuses an unknown field before any change, and a form gets its preview', async ({ user }) => {
  user.write({ 'a/new': '', 'b/old': '' });
  const has = () => ['b/new', 'b/old'].map((name) => existsSync(join(user.home, name)));
  const synchronize = ['run', 'yonder.synchronize', 'a', 'b', '--set', 'delete=y'];
  expect(await user.run(...synchronize, '--set', 'exlude=old')).toEqual(failing(2, /no field "exlude".*exclude/));
  expect(await user.run('run', 'yonder.deleteForGood', 'b', '--yes', '--set', 'x=1')).toEqual(failing(2, /"x"/));
  expect(has()).toEqual([false, true]);
  await user.json(...synchronize);
  expect(has()).toEqual([true, false]);

  installActions(
    user,
    { twice: { class: 'twice' } },
    `exports.twice = async ({ ui }) => {
      for (const id of ['p', 'q']) await ui.form({ title: id, fields: [{ id, type: 'text', label: id }] });
    };`,
  );
  const twice = ['run', 'twice', 'a', '--set', 'p=1', '--set', 'q=2'];
  await user.json(...twice);
  expect(await user.run(...twice, '--set', 'r=3')).toEqual(failing(2, /has run, but has no field "r"/));
});

test('without a command it names an unknown one, and keeps to --json', async ({ user }) => {
  expect(await user.run('lss', 'd')).toEqual(failing(2, /^"lss" is n/));
  user.env.DISPLAY = '';
  const child = user.spawn('--json', '.');
  const [line] = await once(child.stdout, 'data');
  child.kill();
  await once(child, 'close');
  expect(JSON.parse(line)).toEqual({ address: expect.stringMatching(/^http:/) });
});

test('a syntax error in a plug-in has its file and line', async ({ user }) => {
  const folder = installActions(user, { go: { class: 'go' } }, 'exports.go = () => {};\n\nlet = = 1;\n');
  const { status, stdout } = await user.run('plugin', 'check', folder, '--json');
  expect([status, JSON.parse(stdout).problems]).toMatchObject([1, [{ file: join(folder, 'index.js'), line: 3 }]]);
  expect(await user.run('run', 'go', '.')).toEqual(failing(1, /index\.js:3: Unexpected token/));
});
