import { existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';

test('the tree works by keyboard, and a refresh keeps what is open and selected', async ({ launch, web1 }) => {
  web1.write({ 'app/main.c': '', 'app/util.c': '', 'app/view.c': '', 'logs/': '', 'read me': '', 'read you': '' });
  const window = await launch();
  const { keyboard } = window.page;
  const selected = window.tree.locator('[aria-selected=true] .label');
  const press = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
  };
  await press('End', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowRight');
  await window.expectChildren(['web1', 'My Home'], ['app', 'logs', 'read me', 'read you']);
  await expect(window.node('web1', 'logs')).toHaveAttribute('aria-posinset', '2');
  await expect(window.node('web1', 'logs')).toHaveAttribute('aria-level', '4');
  await keyboard.type('read y');
  await expect(selected).toHaveText(['read you']);

  await press('ArrowLeft', 'ArrowDown', 'Enter');
  await window.expectChildren(['web1', 'app'], ['main.c', 'util.c', 'view.c']);
  await press('ArrowDown', 'Shift+ArrowDown', 'Control+ArrowDown', 'Control+ArrowDown', 'Control+Space');
  await expect(selected).toHaveText(['main.c', 'util.c', 'logs']);
  await expect(window.properties).toContainText('3 items');

  web1.write({ 'app/a.c': '', zed: '' });
  await press('F5');
  await window.expectChildren(['web1', 'app'], ['a.c', 'main.c', 'util.c', 'view.c']);
  await expect(window.node('web1', 'zed')).toBeVisible();
  await expect(selected).toHaveText(['main.c', 'util.c', 'logs']);

  await window.choose(window.node('web1', 'app'), 'Go Into');
  await expect(window.tree.locator('.label')).toHaveText(['a.c', 'main.c', 'util.c', 'view.c']);
  await press('Backspace');
  await expect(selected).toHaveText(['app']);
  await window.expand('web1', 'Root');
  await expect(window.node('web1', 'Root', '/', 'etc')).toBeAttached();
});

test('the table sorts, narrows, goes back and forth, and takes a typed path', async ({ launch, web1 }) => {
  web1.write({ 'd/File10.log': 'xx', 'd/file2.log': 'xxx', 'd/file1.txt': 'x', 'd/zoo/inner': '', 'd/.secret': '' });
  const window = await launch();
  const { page } = window;
  await window.goTo('web1:d');
  await window.expectRows(['zoo', 'file1.txt', 'file2.log', 'File10.log']);
  await window.table.getByRole('button', { name: 'Size' }).click();
  await window.expectRows(['zoo', 'file1.txt', 'File10.log', 'file2.log']);
  await window.table.getByRole('button', { name: 'Size' }).click();
  await window.expectRows(['zoo', 'file2.log', 'File10.log', 'file1.txt']);
  await window.table.getByRole('button', { name: 'Name' }).click();

  await page.keyboard.press('Control+F');
  await page.keyboard.type('FILE1');
  await window.expectRows(['file1.txt', 'File10.log']);
  await page.getByLabel('Find in this list').fill('*.log');
  await window.expectRows(['file2.log', 'File10.log']);
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Show Hidden Files' }).click();
  await window.expectRows(['zoo', '.secret', 'file1.txt', 'file2.log', 'File10.log']);

  await window.row('zoo').dblclick();
  await window.expectRows(['inner']);
  await page.keyboard.press('Alt+ArrowLeft');
  await expect(window.row('zoo')).toHaveAttribute('aria-selected', 'true');
  await page.getByRole('button', { name: 'Forward' }).click();
  await expect(page.getByLabel('Path', { exact: true })).toHaveValue(`${web1.home}/d/zoo`);
  await page.getByRole('button', { name: 'Up', exact: true }).click();
  await expect(window.row('zoo')).toBeVisible();

  await window.goTo('~/nowhere');
  await expect(page.getByRole('tabpanel')).toContainText(/nowhere.*(not exist|no such)/i);
  await window.goTo('~/d/zoo/inner');
  await expect(window.row('inner')).toHaveAttribute('aria-selected', 'true');
});

test('odd names and links list, stay text, and can be renamed', async ({ launch, web1 }) => {
  const markup = '<img src=x onerror="document.title=1">';
  web1.write({ [markup]: '', '-rf': '', 'two\nlines': '', 'real/inside': '' });
  writeFileSync(Buffer.concat([Buffer.from(`${web1.home}/caf`), Buffer.from([0xe9])]), 'latin');
  symlinkSync('real', join(web1.home, 'to-folder'));
  symlinkSync('gone', join(web1.home, 'to-nothing'));
  const window = await launch({ args: ['--location=web1:'] });
  await window.expectRows(['real', 'to-folder', '-rf', markup, 'caf\\xE9', 'to-nothing', 'two\\nlines']);
  await expect(window.row('to-nothing')).toContainText('→ gone');
  await expect(window.page.locator('img')).toHaveCount(0);

  await window.choose(window.row('caf\\xE9'), 'Rename…');
  await expect((await window.fill('Rename File', { Name: 'a/b' })).getByRole('alert')).toBeVisible();
  await window.submit('Rename File', { Name: 'café' }, 'Rename');
  await expect(window.row('café')).toHaveAttribute('aria-selected', 'true');
  expect(existsSync(join(web1.home, 'café'))).toBe(true);
  await window.row('to-folder').dblclick();
  await window.expectRows(['inside']);
});

test("an .asar file is a file, though Electron's own code comes in such", async ({ launch, user }) => {
  const header = Buffer.from('{"files":{}}');
  const sizes = Buffer.from(Uint32Array.of(4, header.length + 8, header.length + 4, header.length).buffer);
  const window = await launch({ as: user.write({ 'app.asar': Buffer.concat([sizes, header]) }) });
  await window.row('app.asar').click();
  await expect(window.properties).toContainText(/TypeFile.*28 B/);
});

test('a large folder draws only the rows in sight, in the tree and the table', async ({ launch, user }) => {
  user.write(Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`big/f${n}`, ''])));
  const window = await launch();
  await window.expand('Local', 'My Home', 'big');
  await window.node('big').click();
  await expect(window.page.getByText('5,000 items')).toBeVisible();
  await window.page.keyboard.type('f4999');
  await expect(window.node('f4999')).toBeInViewport();
  await expect(window.row('f4999')).toBeInViewport();
  expect(await window.page.locator('.row').count()).toBeLessThan(120);
});
