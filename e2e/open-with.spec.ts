import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { killTree } from './hosts/processes';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';

/** Notes its arguments, and stands in for the desktop's opener too. */
const PROGRAM = '#!/bin/sh\nprintf "%s\\n" "$@" >> "$HOME/opened"\n';

test('saves of another program reach the host, past a conflict, a lost link and a crash', async ({
  launch,
  user,
  startServer,
  linkTo,
}) => {
  const server = await startServer();
  const link = await linkTo(server);
  const name = '-n $(x).txt';
  server.write({ [name]: 'first\n', 'other.txt': 'other', 'run.desktop': '[Desktop Entry]\n' });
  chmodSync(join(server.home, name), 0o640);
  user.sshConfig(server.hostBlock('web1', link.port));
  user.write({ 'bin/xdg-open': PROGRAM, 'my editor': PROGRAM, opened: '', 'local.txt': '' });
  for (const program of ['bin/xdg-open', 'my editor']) chmodSync(join(user.home, program), 0o755);
  user.env.PATH = `${join(user.home, 'bin')}:${user.env.PATH}`;
  const opened = async (count: number) => {
    const read = () => readFileSync(join(user.home, 'opened'), 'utf8').split('\n').slice(0, -1);
    await expect.poll(read).toHaveLength(count);
    return read();
  };
  const onHost = () => readFileSync(join(server.home, name), 'utf8');
  let window = await launch({ args: ['--location=web1:'] });
  const row = (label = name) => window.page.getByRole('listitem', { name: label });
  const press = (label: string) => row().getByRole('button', { name: label }).click();

  await window.choose(window.row(name), 'Open With', 'Other Program…');
  await expect(await window.fill('Open With', { Program: '~/missing' }, 'Open')).toContainText('There is no program');
  await window.submit('Open With', { Program: '~/my editor', Arguments: '"$HOME; x"' }, 'Open');
  const [argument, copy = ''] = await opened(2);
  expect([argument, basename(copy), readFileSync(copy, 'utf8')]).toEqual(['$HOME; x', '_-n _(x).txt', 'first\n']);
  expect(statSync(dirname(copy)).mode & 0o777).toBe(0o700);

  for (let save = 1; save <= 20; save++) writeFileSync(copy, `burst ${save}\n`);
  await expect.poll(onHost).toBe('burst 20\n');
  writeFileSync(`${copy}.new`, 'renamed\n');
  renameSync(`${copy}.new`, copy);
  await expect.poll(onHost).toBe('renamed\n');
  expect(statSync(join(server.home, name)).mode & 0o777).toBe(0o640);

  server.write({ [name]: 'RENAMED\n' });
  writeFileSync(copy, 'mine\n');
  await expect(row()).toContainText('It changed on the host');
  await press('Compare');
  await expect(window.page.getByRole('group', { name: 'Comparison' }).getByRole('textbox')).toHaveText([
    'RENAMED',
    'mine',
  ]);
  await expectAccessible(window.page, { within: '.copies' });
  await window.page.keyboard.press('Control+W');
  await press('Overwrite');
  await expect.poll(onHost).toBe('mine\n');
  server.write({ [name]: 'theirs\n' });
  writeFileSync(copy, 'mine again\n');
  await press("Keep the Host's");
  await window.submit('Discard your changes?', {}, 'Discard');
  await expect.poll(() => readFileSync(copy, 'utf8')).toBe('theirs\n');

  // The link stalls, and drops in the middle of the upload.
  link.budget = 0;
  writeFileSync(copy, 'after the drop\n');
  await expect(row()).toContainText('Uploading');
  link.cut();
  await expect(row()).toContainText('Your copy is kept');
  link.budget = Number.POSITIVE_INFINITY;
  link.cut();
  await expect.poll(onHost, { timeout: 15_000 }).toBe('after the drop\n');

  await window.choose(window.row('other.txt'), 'Open With', 'Remembered Program');
  const other = (await opened(4))[3] ?? '';
  await window.choose(window.row('run.desktop'), 'Open With', 'Default Program');
  await window.submit('This file may run as a program', {}, 'Cancel');
  await window.choose(window.row('other.txt'), 'Open With', 'Default Program');
  expect((await opened(5))[4]).toBe(other);
  await window.goTo(`Local:${user.home}`);
  await window.choose(window.row('local.txt'), 'Open With', 'Remembered Program');
  expect((await opened(7))[6]).toBe(join(user.home, 'local.txt'));
  await expect(window.page.getByRole('list', { name: 'Files in other programs' }).getByRole('listitem')).toHaveCount(2);

  const crashing = window.electron?.process();
  if (!crashing) throw new Error('The window has no process.');
  killTree(crashing);
  await once(crashing, 'exit');
  writeFileSync(copy, 'not uploaded\n');
  window = await launch({ args: ['--location=web1:'] });
  await expect(row()).toContainText('were not uploaded');
  expect([existsSync(other), onHost()]).toEqual([false, 'after the drop\n']);
  await press('Upload');
  await expect.poll(onHost).toBe('not uploaded\n');
  await press('Stop');
  await expect(row()).toBeHidden();
  expect(existsSync(copy)).toBe(false);

  await window.choose(window.row('other.txt'), 'Open With', 'Remembered Program');
  await opened(9);
  await window.choose(window.row(name), 'Open With', 'Remembered Program');
  const unsent = (await opened(11))[10] ?? '';
  server.write({ [name]: 'theirs\n' });
  writeFileSync(unsent, 'kept at quit\n');
  await expect(row()).toContainText('It changed on the host');
  await window.quit();
  expect(readdirSync(join(user.data, 'open-with'))).toHaveLength(1);
  expect(readFileSync(unsent, 'utf8')).toBe('kept at quit\n');
});
