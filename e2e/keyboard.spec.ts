import { writeFileSync } from 'node:fs';
import { expect, test } from './support/fixtures';

test("a preview's login waits its turn, and typing goes on after it", async ({ launch, web1 }) => {
  web1.write({ found: '' });
  writeFileSync(web1.authorizedKeys, '');
  const window = await launch();
  const { keyboard } = window.page;
  await window.expand('web1');
  await window.choose(window.node('web1', 'Files'), 'New', 'Filter…');
  const form = window.dialog('New Filter');
  const waiting = form.getByRole('button', { name: 'Log in to web1' });
  await waiting.waitFor();
  await keyboard.type('My ');
  await waiting.dispatchEvent('click');
  await window.submit('Log in to web1', { Password: web1.account.password }, 'Log In');
  await expect(form.getByRole('listitem')).toHaveText(['found']);
  await keyboard.type('logs');
  await expect(form.getByLabel('Name', { exact: true })).toHaveValue('My logs');
});

test('what is made is selected, and a delete keeps the place', async ({ launch, user }) => {
  user.write({ 'a.txt': '', 'b.txt': '', 'c.txt': '', 'd.txt': '' });
  const window = await launch();
  const { keyboard } = window.page;
  const selected = window.table.locator('[aria-selected=true] .label');
  await window.row('c.txt').click();
  await keyboard.press('Delete');
  await window.submit(/to the trash/, {}, 'Move to Trash');
  await window.expectRows(['a.txt', 'b.txt', 'd.txt']);
  await keyboard.press('ArrowDown');
  await expect(selected).toHaveText(['d.txt']);

  await keyboard.press('Control+Alt+N');
  await window.submit('New File', { Name: 'new.txt' }, 'Create');
  await expect(selected).toHaveText(['new.txt']);
  await keyboard.press('Control+D');
  await expect(selected).toHaveText(['new copy.txt']);
  await keyboard.press('F2');
  await window.dialog('Rename File').waitFor();
  await keyboard.type('other\n');
  await expect(selected).toHaveText(['other.txt']);
});

test('the focus stays in sight, and a typed path starts at the folder that shows', async ({ launch, user }) => {
  user.write({ 'a/sub/inner': '', 'b/other': '' });
  const window = await launch();
  const { page } = window;
  await window.row('a').dblclick();
  await page.keyboard.press('F1');
  await expect(page.getByRole('article')).toBeFocused();
  await page.keyboard.press('Control+W');
  await expect(window.table).toBeFocused();
  await window.goTo('sub');
  await window.expectRows(['inner']);
  await window.goTo('../../b');
  await window.expectRows(['other']);

  await page.keyboard.press('F1');
  await window.node('My Home').click();
  await expect(window.row('a')).toBeVisible();

  await page.keyboard.press('Shift+F10');
  await expect(page.getByRole('menu')).toBeFocused();
  await page.setViewportSize({ width: 800, height: 600 });
  await expect(window.tree).toBeFocused();
  await expect(window.node('My Home')).toHaveCSS('padding-left', '32px');
});

test('Undo takes back only what a message still offers', async ({ launch, user }) => {
  await user.json('filter', 'add', 'Local/Files', 'Mine', '~/*');
  const window = await launch();
  await window.choose(window.node('Mine'), 'Delete');
  await window.messages.getByRole('button', { name: 'Dismiss' }).click();
  await window.page.keyboard.press('Control+Z');
  await expect(window.messages).toHaveText('There is nothing to undo.');
  await window.expectChildren(['Local', 'Files'], ['My Home', 'Root']);
});

test('a name deep in the tree stays readable', async ({ launch, user }) => {
  const folders = Array.from({ length: 16 }, (_, depth) => `level${depth}`);
  user.write({ [`${folders.join('/')}/a long name.txt`]: '' });
  const window = await launch();
  await window.expand('My Home', ...folders);
  const label = window.node('a long name.txt').locator('.label');
  expect(await label.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
});
