import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { EXAMPLES, installPlugin } from './support/plugins';
import { ROOT, User } from './support/user';

const failing = (status: number, sentence: RegExp) => ({ status, stdout: '', stderr: expect.stringMatching(sentence) });

test('ls takes every form of location, with options before or after', async ({ user, web1 }) => {
  web1.write({ 'a b/.hidden': 'abc', 'a b/sub/': '', 'a b/\x1b[2Jx': '' });
  symlinkSync('gone', join(web1.home, 'a b/link'));
  user.write({ other: web1.hostBlock('127.0.0.1'), 'here:now/x': '' });
  const entries = await user.json('ls', 'web1:a b');
  expect(entries).toMatchObject([
    { name: '\x1b[2Jx' },
    {
      name: '.hidden',
      path: `${web1.home}/a b/.hidden`,
      type: 'file',
      size: 3,
      mode: 0o644,
      modified: expect.stringMatching(/^\d{4}-.*Z$/),
    },
    { name: 'link', link: 'gone' },
    { name: 'sub', type: 'folder' },
  ]);
  expect(await user.json('-F', 'other', 'ls', `sftp://tester@127.0.0.1:${web1.port}${web1.home}/a%20b`)).toEqual(
    entries,
  );
  expect(await user.json('ls', 'tester@127.0.0.1:~/a b/.hidden', '--ssh-config', 'other')).toEqual([entries[1]]);
  expect(await user.labels('ls', 'here:now')).toEqual(['x']);
  expect(await user.labels('ls', 'Local:here:now')).toEqual(['x']);
  expect((await user.run('ls', 'web1:a b')).stdout).toContain('\\x1B[2Jx');
});

test('a failure is one sentence and status 1, and wrong usage is status 2', async ({ user, web1 }) => {
  expect(await user.run('ls', 'web1:nope', '--json')).toEqual(failing(1, /^[^\n]*nope[^\n]*\n$/));
  expect(await user.run('ls', 'web2:')).toEqual(failing(1, /no connection "web2"/));
  expect(await user.run('ls', '.', '-F', 'missing')).toEqual(failing(1, /"missing" does not exist/));
  expect(await user.run('tree', 'web1/Files/Nope')).toEqual(failing(1, /no "Nope" under "web1\/Files"/));
  expect(await user.run('ls', 'sftp://me:secret@127.0.0.1/')).toEqual(
    failing(2, /^An sftp:\/\/ address can't hold a password/),
  );
  expect(await user.run('ls', 'ssh://web1')).toEqual(failing(2, /is no location\. Write CONNECTION:PATH/));
  expect(await user.run('tail', '-F', 'web1:log')).toEqual(failing(2, /-F names an ssh config/));
  expect(await user.run('exec', 'web1', 'ls', '-l')).toEqual(failing(2, /goes after --/));
  for (const args of [
    ['ls'],
    ['frobnicate'],
    ['ls', '.', '--nope'],
    ['connection'],
    ['connection', 'add', 'x', '--host', 'h', '--port', '0'],
  ]) {
    expect(await user.run(...args)).toEqual(failing(2, /\w/));
  }
  writeFileSync(web1.knownHosts, '');
  expect(await user.run('run', 'yonder.connect', '--node', 'web1', '--yes')).toEqual(failing(1, /host key.*SHA256:/i));
  expect(readFileSync(web1.knownHosts, 'utf8')).toBe('');
});

test('on a terminal it asks for the host key and the password, and does not echo that', async ({ user, web1 }) => {
  web1.write({ found: '' });
  for (const file of [web1.knownHosts, web1.authorizedKeys]) writeFileSync(file, '');
  const terminal = spawn(
    'script',
    ['-qefc', `'${process.execPath}' '${ROOT}/dist/cli/yonder.js' ls web1:`, '/dev/null'],
    { env: user.env },
  );
  const ended = once(terminal, 'close');
  let screen = '';
  terminal.stdout.on('data', (text) => {
    screen += text;
  });
  for (const [prompt, answer] of [
    ['(y/n)', 'y'],
    ['Password:', web1.account.password],
  ]) {
    await expect.poll(() => screen).toContain(prompt);
    terminal.stdin.write(`${answer}\r`);
  }
  expect((await ended)[0]).toBe(0);
  expect(screen).toContain('found');
  expect(screen).not.toContain(web1.account.password);
});

test('connections, filters and pools are managed, and show in the tree', async ({ user, web1 }) => {
  web1.write({ 'logs/a.log': '', 'logs/b.txt': '', '.profile': '' });
  await user.json('connection', 'add', 'a/b', '--host', 'web1', '--type', 'Unix');
  expect(await user.json('connection', 'ls')).toMatchObject([
    { name: 'Local', systemType: 'local' },
    { name: 'a/b', host: 'web1', systemType: 'unix' },
    { name: 'web1' },
  ]);
  expect(await user.run('connection', 'add', 'a/b', '--host', 'x')).toEqual(failing(1, /a\/b.*in use/));
  await user.json('pool', 'add', 'Ops', '--subsystem', 'Files');
  await user.json('filter', 'add', 'web1/Files', 'Logs', 'logs/*.log', 'logs/a*', '--pool', 'Ops');
  await user.json('pool', 'use', 'Ops', 'a/b');
  expect(await user.json('filter', 'ls', 'a\\/b/Files')).toMatchObject([
    { name: 'My Home' },
    { name: 'Root' },
    { name: 'Logs', pool: 'Ops', strings: ['logs/*.log', 'logs/a*'] },
  ]);
  expect(await user.json('tree', 'a\\/b/Files/Logs')).toMatchObject([
    { label: 'a.log', kind: 'resource', type: 'file', hasChildren: false },
  ]);
  expect(await user.labels('tree', 'web1/Files/Root/\\/')).toContain('etc');
  expect(await user.run('filter', 'add', 'web1/Files', 'Bad', '/var/* /size>lots')).toEqual(failing(1, /lots/));

  await user.json('pool', 'export', 'Ops', 'ops.json');
  const other = new User();
  expect(await other.json('pool', 'import', join(user.home, 'ops.json'))).toMatchObject({
    connections: 0,
    filters: 1,
    skipped: [],
  });
  expect(await other.json('import', join(user.home, 'ops.json'))).toMatchObject({ filters: 0 });
  expect(await user.json('pool', 'rm', 'Ops')).toMatchObject({ connections: ['a/b', 'web1'] });
  await user.json('connection', 'rm', 'a/b');
  expect(await user.labels('tree')).toEqual(['Local', 'web1']);
});

test('many calls write at once, and none is lost', async ({ user }) => {
  const names = Array.from({ length: 8 }, (_, n) => `host${n}`);
  await Promise.all(names.map((name) => user.json('connection', 'add', name, '--host', '127.0.0.1')));
  expect(await user.labels('connection', 'ls')).toEqual(['Local', ...names]);
});

test('menu, run and rename use the menu that the window shows', async ({ user, web1 }) => {
  user.write({ 'A.java': '', 'B.java': '' });
  web1.write({ 'A.java': '' });
  const plugins = EXAMPLES.flatMap((folder) => ['--plugin', folder]);
  const menu = await user.json('menu', 'A.java', ...plugins);
  expect(menu).toContainEqual({
    id: 'example.two.count',
    label: 'Count Java Lines',
    group: 'additions',
    enabled: true,
  });
  expect(menu.find(({ id }) => id === 'menu.openwith').items).toContainEqual(
    expect.objectContaining({ label: 'Java Editor' }),
  );
  expect(await user.json('menu', 'web1:A.java', '--explain', ...plugins)).toContainEqual(
    expect.objectContaining({ actionId: 'example.two.count', outcome: 'hidden', rule: 'subsystemconfigurationid' }),
  );
  expect((await user.run('run', 'example.one.inspect', 'web1:A.java', ...plugins)).stdout).toBe(
    `Inspect File or Folder ran on web1:${web1.home}/A.java\n`,
  );
  expect(await user.run('run', 'example.two.count', 'web1:A.java', ...plugins)).toEqual(
    failing(1, /is hidden.*local\.files/),
  );
  expect(await user.run('run', 'example.two.count', 'A.java', 'B.java', ...plugins)).toEqual(
    failing(1, /is disabled.*enablesFor/),
  );

  expect(await user.run('run', 'yonder.rename', 'web1:A.java')).toEqual(failing(1, /--set FIELD=VALUE \(name\)/));
  await user.json('run', 'yonder.rename', 'web1:A.java', '--set', 'name=C.java');
  await user.json('rename', '--node', 'web1/Files/My Home/C.java', 'D.java');
  expect(existsSync(join(web1.home, 'D.java'))).toBe(true);
  expect(await user.run('rename', 'A.java', 'B.java')).toEqual(failing(1, /in use/));
});

test('one command for files of several folders gets each of them, and no name runs', async ({ user, web1 }) => {
  web1.write({ 'a/-n': 'one ', 'b/`touch ran`': 'two' });
  installPlugin(user, {
    id: 'cat',
    popupMenus: [
      { id: 'cat', actions: [{ id: 'cat', label: 'Cat', command: 'cat ${resource_name}', invokeOnce: true }] },
    ],
  });
  expect((await user.run('run', 'cat', 'web1:a/-n', 'web1:b/`touch ran`')).stdout).toBe('one two\n');
  expect(execFileSync('find', [web1.home, '-name', 'ran'], { encoding: 'utf8' })).toBe('');
});

test('plugin new, check and ls', async ({ user }) => {
  await user.json('plugin', 'new', 'hello');
  expect(await user.json('plugin', 'check', 'hello')).toMatchObject({ contributions: 1, problems: [] });
  expect(await user.json('plugin', 'ls', '--plugin', 'hello')).toContainEqual(
    expect.objectContaining({ id: 'hello', enabled: true }),
  );
  const { status, stdout } = await user
    .write({ 'bad/plugin.xml': '<plugin>\n<extension>\n</plugin>' })
    .run('plugin', 'check', 'bad', '--json');
  expect([status, JSON.parse(stdout).problems]).toMatchObject([
    1,
    [{ file: join(user.home, 'bad/plugin.xml'), line: 3, severity: 'error' }],
  ]);
  for (const { id, problems } of await user.json('plugin', 'ls')) expect([id, problems]).toEqual([id, []]);
});
