import { chmodSync, existsSync, readdirSync, readFileSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { isRoot } from './hosts/account';
import { expect, test } from './support/fixtures';

test('files are created, duplicated, cut and pasted by keyboard, and every view follows', async ({ launch, web1 }) => {
  const window = await launch();
  const { keyboard } = window.page;
  await window.expand('web1', 'Files', 'My Home');
  await window.node('web1', 'My Home').click();
  await window.choose(window.node('web1', 'My Home'), 'New', 'Folder…');
  await window.submit('New Folder', { Name: 'docs' }, 'Create');
  await window.row('docs').click();
  await keyboard.press('Control+Alt+N');
  await expect((await window.fill('New File', { Name: 'docs' })).getByRole('alert')).toContainText('in use');
  await window.submit('New File', { Name: 'a.tar.gz' }, 'Create');
  await window.choose(window.row('a.tar.gz'), 'New', 'Link…');
  await window.submit('New Link', { Name: 'latest' }, 'Create');
  await window.row('a.tar.gz').click();
  await keyboard.press('Control+D');
  await window.expectRows(['docs', 'a copy.tar.gz', 'a.tar.gz', 'latest']);
  expect(readlinkSync(join(web1.home, 'latest'))).toBe('a.tar.gz');

  await window.row('a copy.tar.gz').click();
  await keyboard.press('Control+X');
  await expect(window.messages).toContainText('Paste will move "a copy.tar.gz".');
  await keyboard.press('F2');
  await window.submit('Rename File', { Name: 'b.tar.gz' }, 'Rename');
  await window.row('docs').dblclick();
  await keyboard.press('Control+V');
  await window.expectRows(['b.tar.gz']);
  await window.expectChildren(['web1', 'My Home'], ['docs', 'a.tar.gz', 'latest']);

  await window.node('web1', 'latest').dragTo(window.node('web1', 'docs'));
  await window.expectRows(['b.tar.gz', 'latest']);
  await window.expectChildren(['web1', 'My Home'], ['docs', 'a.tar.gz']);
  await window.choose(window.row('latest'), 'Copy Path');
  await expect.poll(() => window.clipboard()).toBe(`${web1.home}/docs/latest`);
});

test('Delete counts exactly what goes, spares what a link points to, and trashes local files', async ({
  launch,
  user,
  web1,
}) => {
  web1.write({ 'old/a': 'x'.repeat(1500), 'old/sub/b': 'x'.repeat(548), 'keep/c': '' });
  symlinkSync('../keep', join(web1.home, 'old/link'));
  user.write({ 'my notes.txt': 'mine', 'junk.txt': '' });
  const window = await launch();
  await window.row('my notes.txt').click();
  await window.page.keyboard.press('Delete');
  await window.submit('Move "my notes.txt" to the trash?', {}, 'Move to Trash');
  await window.expectRows(['junk.txt']);
  const trash = join(user.home, '.local/share/Trash');
  expect(readFileSync(join(trash, 'files/my notes.txt'), 'utf8')).toBe('mine');
  expect(readFileSync(join(trash, 'info/my notes.txt.trashinfo'), 'utf8')).toContain(
    `Path=${user.home}/my%20notes.txt`,
  );
  await window.choose(window.row('junk.txt'), 'Delete Permanently…');
  await window.submit('Delete "junk.txt"?', {}, 'Delete');
  await window.expectRows([]);
  expect(readdirSync(join(trash, 'files'))).toHaveLength(1);

  await window.expand('web1', 'Files', 'My Home');
  await window.choose(window.node('web1', 'old'), 'Folder Size');
  await expect(window.messages).toContainText('"old": 2 files, 2 folders, 1 link, 2.0 KB (2,048 bytes).');
  await window.node('web1', 'old').click();
  await window.page.keyboard.press('Delete');
  await expect(window.dialog('Delete "old"?')).toContainText('2 files, 2 folders, 1 link, 2.0 KB');
  await window.page.keyboard.press('Enter');
  await expect(window.dialog('Delete "old"?')).toBeHidden();
  expect(existsSync(join(web1.home, 'old/a'))).toBe(true);
  await window.page.keyboard.press('Delete');
  await window.submit('Delete "old"?', {}, 'Delete');
  await window.expectChildren(['web1', 'My Home'], ['keep']);
  await window.expectRows(['keep']);
  expect(existsSync(join(web1.home, 'keep/c'))).toBe(true);
});

test('permissions change by box or by mode, also inside folders, and a refusal is named', async ({
  launch,
  user,
  web1,
}) => {
  web1.write({ 'site/run.sh': '', 'site/sub/page': '' });
  chmodSync(join(web1.home, 'site/run.sh'), 0o755);
  const modes = () =>
    ['site', 'site/run.sh', 'site/sub/page'].map((name) => (statSync(join(web1.home, name)).mode & 0o777).toString(8));
  const window = await launch({ args: ['--location=web1:'] });
  const title = 'Permissions of "site"';
  await window.choose(window.row('site'), 'Permissions…');
  await window.dialog(title).getByRole('group', { name: 'Others may' }).getByLabel('Read').uncheck();
  await window.submit(title, { 'Apply to': 'Everything inside too' }, 'Apply');
  expect(modes()).toEqual(['751', '751', '640']);
  await expect(window.row('site')).toContainText('rwxr-x--x');

  await window.choose(window.row('site'), 'Permissions…');
  await expect((await window.fill(title, { 'Or a mode': '99' })).getByRole('alert')).toContainText('is no mode');
  await window.submit(title, { 'Or a mode': '600', 'Apply to': 'All files, at any depth' }, 'Apply');
  expect(modes()).toEqual(['751', '600', '600']);
  await window.choose(window.row('site'), 'Permissions…');
  await expect((await window.fill(title, { 'New owner': '0' }, 'Apply')).getByRole('status')).toContainText(
    /site.*permission/i,
  );
  await window.page.keyboard.press('Escape');

  // Only root may give a file away.
  if (!isRoot) return;
  user.write({ given: '' });
  await window.goTo('Local:~');
  await window.choose(window.row('given'), 'Permissions…');
  await window.submit('Permissions of "given"', { 'New owner': 'nobody', 'New group': '1' }, 'Apply');
  expect(statSync(join(user.home, 'given'))).toMatchObject({ uid: 65534, gid: 1 });
});

test('Synchronize shows what it will copy and delete, and then does just that', async ({ launch, user, web1 }) => {
  user.write({ 'site/new.html': 'new', 'site/changed.html': 'longer now', 'site/.git/HEAD': '' });
  web1.write({ 'www/changed.html': 'old', 'www/stale.html': '', 'www/upload.tmp': '' });
  const window = await launch();
  await window.choose(window.row('site'), 'Synchronize…');
  const form = await window.fill('Synchronize', {
    'Target host': 'web1',
    'Target folder': 'www',
    'Leave out': '.git, *.tmp',
  });
  await form.getByLabel(/Delete from the target/).check();
  await expect(form.getByRole('listitem')).toHaveText(['stale.htmldelete', 'changed.htmlreplace', 'new.htmladd']);
  web1.write({ 'www/came-later': '' });
  await window.submit('Synchronize', {}, 'Apply');
  await expect
    .poll(() => readdirSync(join(web1.home, 'www')).sort())
    .toEqual(['came-later', 'changed.html', 'new.html', 'upload.tmp']);
  expect(readFileSync(join(web1.home, 'www/changed.html'), 'utf8')).toBe('longer now');
});
