import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';

test('a pool written once shows under two hosts, follows an edit, and is there after a restart', async ({
  launch,
  user,
  startServer,
}) => {
  const [one, two] = [await startServer(), await startServer()];
  one.write({ 'logs/one.log': '', 'logs/one.txt': '' });
  two.write({ 'logs/two.log': '', 'logs/two.txt': '' });
  await user
    .sshConfig(one.hostBlock('web1'), two.hostBlock('hidden'))
    .json('connection', 'add', 'web2', '--host', 'hidden');
  const window = await launch();
  const { page } = window;
  await window.chooseForWindow('Filter Pools');
  await page.getByRole('button', { name: 'New Pool…' }).click();
  await window.submit('New Filter Pool', { Name: 'Ops' }, 'Create');
  for (const host of ['web1', 'web2']) {
    await page.getByLabel(`Ops on ${host}`).click();
    await expect(page.getByLabel(`Ops on ${host}`)).toBeChecked();
  }
  await page.getByRole('row', { name: 'Ops', exact: true }).getByRole('button', { name: 'New Filter' }).click();
  const form = await window.fill('New Filter', { Name: 'Logs', Folder: '~/logs', 'Name pattern': '*.log' });
  await expect(form.getByRole('region', { name: 'Preview' })).toContainText('1 match on web1one.log');
  await window.submit('New Filter', {}, 'Create');
  await window.expand('web2', 'Files', 'Logs');
  await window.expectChildren(['web1', 'Logs'], ['one.log']);
  await window.expectChildren(['web2', 'Logs'], ['two.log']);
  await window.expectChildren(['Local', 'Files'], ['My Home', 'Root']);

  await window.choose(window.node('web2', 'Logs'), 'Change Filter…');
  await window.submit('Change Filter', { 'Match by': 'File types', 'File types': 'txt' }, 'Save');
  await window.expectChildren(['web1', 'Logs'], ['one.txt']);
  await window.expectChildren(['web2', 'Logs'], ['two.txt']);
  await window.quit();

  const again = await launch();
  await again.chooseForWindow('Show Filter Pools');
  for (const [host, file] of [
    ['web1', 'one.txt'],
    ['web2', 'two.txt'],
  ]) {
    await again.expand(host, 'Files', 'Ops', 'Logs');
    await again.expectChildren([host, 'Logs'], [file]);
  }
  await again.choose(again.node('web1', 'Ops'), 'Delete');
  await expect(again.dialog('Delete "Ops"?')).toContainText('1 filter, used by web1, web2');
  await again.submit('Delete "Ops"?', {}, 'Delete');
  await expect(again.node('Ops')).toHaveCount(0);
  await again.page.keyboard.press('Control+Z');
  await expect(again.node('web2', 'Ops')).toBeVisible();
});

test('a filter looks at any depth by size and age, and one failing string hides nothing', async ({ launch, web1 }) => {
  const big = 'x'.repeat(5000);
  web1.write({ 'var/a/b/big.log': big, 'var/old.log': big, 'var/small.log': 'x', 'var/cache/skip.log': big });
  utimesSync(join(web1.home, 'var/old.log'), 1e9, 1e9);
  const window = await launch();
  await window.expand('web1');
  await window.choose(window.node('web1', 'Files'), 'New', 'Filter…');
  const form = window.dialog('New Filter');
  await form.getByRole('button', { name: 'Browse…' }).click();
  await window.page.getByRole('option', { name: 'var' }).click();
  await window.submit('Choose a Folder on web1', {}, 'Choose');
  await form.getByLabel('Subfolders at any depth').check();
  await window.fill('New Filter', { Name: 'Big logs', 'Name pattern': '*.log', 'Larger than': 'huge' });
  await expect(form.getByRole('status')).toContainText('Larger than:');
  await window.fill('New Filter', { 'Larger than': '2 KB', 'Changed in the last': '1 week', 'Leave out': 'cache' });
  await expect(form.getByRole('listitem')).toHaveText([/big\.log/]);

  await form.getByRole('button', { name: 'Add Another' }).click();
  await window.submit('New Filter', { Folder: '/no/such/place' }, 'Create');
  await expect(window.node('Big logs', 'big.log')).toBeVisible();
  await expect(window.tree.locator('.note.warning')).toContainText('/no/such/place');
});

test('filters are made from a folder, reordered, nested, copied, moved and asked for', async ({ launch, user }) => {
  user.write({ 'src/main.c': '', 'src/main.h': '' });
  await user.json('filter', 'add', 'Local/Files', 'Headers', '~/src/*.h');
  await user.json('filter', 'add', 'Local/Files', 'Ask', '~/src/*', '--prompting');
  await user.json('pool', 'add', 'Spare', '--subsystem', 'Files');
  const window = await launch();
  const expectFilters = (...names: string[]) =>
    window.expectChildren(['Local', 'Files'], ['My Home', 'Root', ...names]);
  await window.choose(window.row('src'), 'Create Filter from This Folder…');
  await window.submit('New Filter', {}, 'Create');
  await window.expectChildren(['src'], ['main.c', 'main.h']);

  await window.node('src').click();
  await window.page.keyboard.press('Alt+ArrowUp');
  await expectFilters('Headers', 'src', 'Ask');
  await window.node('Ask').dragTo(window.node('Headers'), { targetPosition: { x: 100, y: 2 } });
  await expectFilters('Ask', 'Headers', 'src');
  await window.node('Headers').dragTo(window.node('src'));
  await window.expectChildren(['src'], ['Headers', 'main.c', 'main.h']);

  await window.node('Ask').locator('.twisty').click();
  await window.submit('New Filter', { Name: 'Sources', 'Name pattern': '*.c' }, 'Create');
  await window.expectChildren(['Sources'], ['main.c']);

  await window.choose(window.node('Sources'), 'Copy To…');
  await window.submit('Copy Filter', { To: 'Only Local' }, 'Copy');
  await window.choose(window.node('Sources (2)'), 'Move To…');
  await window.submit('Move Filter', { To: 'Spare (0 connections)' }, 'Move');
  await expectFilters('Ask', 'src', 'Sources');
  await window.choose(window.node('Local', 'Files'), 'Choose Filter Pools…');
  await window.dialog('Filter Pools of Local').getByLabel('Spare (1 filter)').check();
  await window.submit('Filter Pools of Local', {}, 'Save');
  await expectFilters('Sources (2)', 'Ask', 'src', 'Sources');

  await window.choose(window.node('src'), 'Delete');
  await expectFilters('Sources (2)', 'Ask', 'Sources');
  await window.messages.getByRole('button', { name: 'Undo' }).click();
  await window.expectChildren(['src'], ['Headers', 'main.c', 'main.h']);
});

test('a filter that asks for hidden files shows them', async ({ launch, user }) => {
  await user
    .write({ '.bashrc': '', '.env.local': '', '.other': '' })
    .json('filter', 'add', 'Local/Files', 'Dots', '~/.bashrc', '~/.env* /ns');
  const window = await launch();
  await window.expand('Dots');
  await window.expectChildren(['Dots'], ['.bashrc', '.env.local']);
});
