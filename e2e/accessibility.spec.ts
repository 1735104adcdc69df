// The views and dialogs that no other test has open for axe.
import type { Locator } from '@playwright/test';
import { FtpServer } from './hosts/ftp-server';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import type { Window } from './support/window';

async function checkDialog({ page }: Window): Promise<void> {
  await page.getByRole('dialog').last().waitFor();
  await expectAccessible(page, { within: 'dialog' });
}

async function checkAndCancel(window: Window): Promise<void> {
  await checkDialog(window);
  await window.page.keyboard.press('Escape');
  await expect(window.page.getByRole('dialog')).toHaveCount(0);
}

test('the views meet WCAG 2 AA in both themes, and show where the focus is', async ({ launch, user, web1 }) => {
  web1.write({ 'site/index.html': '' });
  await user.json('pool', 'add', 'Ops', '--subsystem', 'Files');
  const window = await launch();
  const { page } = window;
  const check = (within?: string) => expectAccessible(page, { within, bothThemes: true });
  await window.expand('web1', 'Files', 'My Home', 'site');
  await window.node('web1', 'site').click();
  await page.keyboard.press('Control+B');
  await page.getByRole('listbox', { name: 'Scratchpad' }).getByRole('option').waitFor();
  await window.chooseForWindow('Two Tables');
  await window.row('index.html').click({ button: 'right' });
  await check();
  await window.item('Permissions…').hover();
  await page.keyboard.press('F1');
  await page.getByRole('article').getByRole('heading').first().waitFor();
  await check('main');
  await window.choose(window.node('web1', 'site'), "Why Isn't My Action Here?");
  await check('main');
  await window.choose(window.node('web1', 'Files'), 'New', 'Filter…');
  await expect(window.dialog('New Filter').getByRole('listitem')).toHaveCount(1);
  await check('dialog');
  await page.keyboard.press('Escape');
  for (const view of ['Filter Pools', 'Profiles', 'Plug-ins']) {
    await window.chooseForWindow(view);
    await check('main');
  }
  await page.keyboard.press('F6');
  await page.keyboard.press('Shift+F6');
  await expect(page.locator('.page:focus')).toHaveCSS('outline-style', 'solid');
  await window.chooseForWindow('Command Palette…');
  await check('dialog');
});

test('the dialogs of the menus meet WCAG 2 AA', async ({ launch, user, web1 }) => {
  web1.write({ 'logs/a.log': '' });
  user.write({ 'site/a.txt': '', 'a.zip': '' });
  await user.json('pool', 'add', 'Ops', '--subsystem', 'Files');
  await user.json('filter', 'add', 'Local/Files', 'Mine', '~/*');
  const window = await launch();
  const { page } = window;
  await window.expand('web1');
  const menus: [Locator, string[]][] = [
    [window.row('site'), ['New/File…', 'New/Link…', 'Rename…', 'Permissions…', 'Delete…', 'Compress…']],
    [window.row('site'), ['Synchronize…', 'Run Command…']],
    [window.row('a.zip'), ['Extract To…', 'Compare/Compare With…', 'Open With/Other Program…']],
    [window.node('Mine'), ['Move To…']],
    [window.node('Local', 'Files'), ['New/Filter Pool…', 'Choose Filter Pools…']],
    [window.node('Local', 'Processes'), ['New/Filter…']],
    [window.node('Local', 'Teams'), ['New/Team…', 'New/Developer Filter…']],
    [window.node('web1', 'Tunnels'), ['New/Tunnel…']],
  ];
  for (const [target, paths] of menus) {
    for (const path of paths) {
      await window.choose(target, ...path.split('/'));
      await checkAndCancel(window);
    }
  }
  await window.expand('web1', 'Files', 'My Home');
  for (const label of ['Upload…', 'Download…']) {
    await window.choose(window.node('web1', 'logs'), label);
    await checkAndCancel(window);
  }
  await window.choose(window.node('web1'), 'Edit Connection…');
  await page.getByLabel('More options').check();
  await page.getByRole('button', { name: 'Browse…' }).click();
  await page.getByRole('option', { name: 'site' }).waitFor();
  await checkDialog(window);
});

test('FTP and plug-in repositories meet WCAG 2 AA', async ({ launch, user, atEnd }) => {
  const server = await FtpServer.start({ security: 'explicit' });
  atEnd(() => server.stop());
  await user
    .write({ 'notes/plugin.json': '{"category":"Writing"}' })
    .json('plugin', 'publish', 'notes', '--to', 'shelf');
  const window = await launch();
  const { page } = window;
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();

  await page.keyboard.press('Control+N');
  await window.fill('New Connection', { 'System type': 'FTP Only', Host: '127.0.0.1', Port: String(server.port) });
  await page.getByLabel('More options').check();
  await checkDialog(window);
  await window.submit('New Connection', { Name: 'files', User: server.account.user }, 'Add');
  await window.expand('files', 'Files', 'My Home');
  await checkAndCancel(window);

  await window.chooseForWindow('Plug-ins');
  for (const name of ['Add Folder…', 'Install from File…']) {
    await press(name);
    await checkAndCancel(window);
  }
  await press('Available');
  await press('Add Repository…');
  await checkDialog(window);
  await window.submit('Add Repository', { Location: `${user.home}/shelf` }, 'Add');
  await page.getByRole('region', { name: 'notes', exact: true }).waitFor();
  await expectAccessible(page, { within: 'main', bothThemes: true });
  await press('Install…');
  await checkAndCancel(window);
});
