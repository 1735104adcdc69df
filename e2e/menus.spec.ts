import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { EXAMPLES, installPlugin } from './support/plugins';

const args = EXAMPLES.map((folder) => `--plugin=${folder}`);

test("the reference's five examples give its menus, and their actions run", async ({ launch, user, web1 }) => {
  user.write({ 'A.java': '', 'B.java': '', 'notes.txt': '', 'pkg.java/': '' });
  web1.write({ 'A.java': '' });
  const window = await launch({ args });
  const { keyboard } = window.page;
  const local = `Local:${user.home}/A.java`;
  for (const path of [
    ['Inspect File or Folder'],
    ['Count Java Lines'],
    ['Java Tools', 'Sort Imports'],
    ['Java Reports', 'Members', 'List Fields'],
    ['Java Reports', 'Members', 'List Methods'],
    ['Open With', 'Java Editor'],
    ['Browse With', 'Java Viewer'],
  ]) {
    await window.choose(window.row('A.java'), ...path);
    await expect(window.messages).toContainText(`${path.at(-1)} ran on ${local}`);
    await window.messages.getByRole('button', { name: 'Dismiss' }).click();
  }

  await window.expand('web1', 'Files', 'My Home');
  for (const other of [window.row('notes.txt'), window.row('pkg.java'), window.node('web1', 'A.java')]) {
    await other.click({ button: 'right' });
    await expect(window.item('Inspect File or Folder')).toBeEnabled();
    await expect(window.page.getByRole('menuitem', { name: /Java|Browse With/ })).toHaveCount(0);
    await keyboard.press('Escape');
  }
  await window.choose(window.node('web1', 'A.java'), 'Inspect File or Folder');
  await expect(window.messages).toContainText(`ran on web1:${web1.home}/A.java`);

  await window.row('A.java').click();
  await window.row('B.java').click({ modifiers: ['Shift'] });
  await window.row('B.java').click({ button: 'right' });
  await expect(window.item('Count Java Lines')).toBeDisabled();
});

const TOOLS = {
  id: 'tools',
  popupMenus: [
    {
      id: 'tools.logs',
      namefilter: '*.log',
      menus: [{ id: 'tools.menu', label: 'Log Tools', separators: ['main'] }],
      actions: [
        {
          id: 'tools.count',
          label: 'Count Bytes',
          command: 'wc -c ${resource_name}',
          tooltip: 'Asks wc.',
          helpContextId: 'count',
          menubarPath: 'tools.menu/main',
        },
        {
          id: 'tools.backup',
          label: 'Back Up',
          command: 'cp ${resource_name} "${resource_name}.bak"',
          accelerator: 'Ctrl+Alt+B',
          refreshAfter: true,
        },
        { id: 'tools.fail', label: 'Fail', command: 'echo no luck >&2; exit 3' },
        { id: 'tools.watch', label: 'Watch', class: 'watch', state: false },
      ],
    },
  ],
};
const FILES = {
  'index.js': "exports.watch = ({ ui, checked }) => ui.message('Watching is ' + checked);",
  'help/count.md': '# Counting\n\nIt runs **wc**. <script>alert(1)</script>',
};

test('the menu works by keyboard: mnemonics, tooltips, F1, accelerators and the palette', async ({
  launch,
  user,
  web1,
}) => {
  const odd = "$(touch pwned) it's.log";
  web1.write({ 'app.log': 'hello', [odd]: 'x' });
  installPlugin(user, TOOLS, FILES);
  const window = await launch({ args: ['--location=web1:app.log'] });
  const { page } = window;
  const pressMnemonic = async (label: string) =>
    page.keyboard.press((await window.item(label).locator('u').innerText()).toLowerCase());
  await window.row('app.log').click();
  await page.keyboard.press('Shift+F10');
  await pressMnemonic('Log Tools');
  await expect(window.hint).toHaveText('Asks wc.');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('log', { name: 'Output' })).toContainText('5 app.log');

  await window.row('app.log').click();
  await page.keyboard.press('ContextMenu');
  await pressMnemonic('Log Tools');
  await page.keyboard.press('F1');
  await expect(page.getByRole('tabpanel', { name: 'Help' })).toContainText('CountingIt runs wc. <script>');
  await page.keyboard.press('Control+W');

  await window.row(odd).click();
  await page.keyboard.press('Control+Alt+B');
  await expect(window.row(`${odd}.bak`)).toBeVisible();
  expect(readdirSync(web1.home)).not.toContain('pwned');

  await window.row('app.log').click();
  await page.keyboard.press('Control+Shift+P');
  await page.keyboard.type('back');
  await expect(page.getByRole('listbox', { name: 'Actions' }).getByRole('option')).toHaveText([/Back Up/]);
  await page.keyboard.press('Enter');
  await expect.poll(() => existsSync(join(web1.home, 'app.log.bak'))).toBe(true);
  await window.choose(window.row('app.log'), 'Fail');
  await expect(window.messages.getByRole('alert')).toContainText('"Fail" ended with status 3 on "app.log": no luck');
});

test("a toggle's state is kept, and a missing action is explained", async ({ launch, user }) => {
  installPlugin(user.write({ 'a.log': '', 'b.txt': '' }), TOOLS, FILES);
  const first = await launch();
  await first.choose(first.row('a.log'), 'Watch');
  await expect(first.messages).toContainText('Watching is true');
  await first.row('a.log').click({ button: 'right' });
  await expect(first.item('Watch')).toBeChecked();
  await first.quit();

  const window = await launch();
  await window.row('a.log').click({ button: 'right' });
  await expect(window.item('Watch')).toBeChecked();
  await window.page.keyboard.press('Escape');
  await window.choose(window.row('b.txt'), "Why Isn't My Action Here?");
  await expect(window.page.getByRole('row', { name: /Count Bytes/ })).toContainText(
    /Hidden.*namefilter.*\*\.log.*b\.txt/,
  );
});

test("a file's menu fits the window as it first opens", async ({ launch, web1 }) => {
  web1.write({ 'main.c': '' });
  const window = await launch({ args: ['--location=web1:'] });
  await window.choose(window.row('main.c'));
  await expect(window.item('Properties')).toBeVisible();
  const menu = window.page.getByRole('menu');
  expect(await menu.evaluate(({ scrollHeight, clientHeight }) => scrollHeight - clientHeight)).toBe(0);
});
