import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../package.json';
import { isRoot } from './hosts/account';
import { descendantsOf } from './hosts/processes';
import { scratchFolder } from './hosts/scratch';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { ROOT, type User } from './support/user';
import type { Window } from './support/window';

/** Waits until the native menu bar has the item, and clicks it. */
async function chooseInMenuBar(window: Window, ...labels: string[]): Promise<void> {
  const click = () =>
    window.inMain(({ Menu }, labels) => {
      const item = labels.reduce(
        (parent, label) => parent?.submenu?.items.find((other) => other.label.replace('&', '') === label),
        { submenu: Menu.getApplicationMenu() },
      );
      item?.click({});
      return item !== undefined;
    }, labels);
  await expect.poll(click, { message: labels.join(' > ') }).toBe(true);
}

async function runInPalette({ page }: Window, name: string): Promise<void> {
  await page.keyboard.press('Control+Shift+P');
  await page.getByRole('combobox', { name: 'Action' }).fill(name);
  await page.keyboard.press('Enter');
}

const resize = (window: Window, width: number, height: number) =>
  window.inMain(({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setSize(...size), [width, height]);

const stateOf = (window: Window) =>
  window.inMain(({ BrowserWindow, nativeTheme }) => {
    const [window, ...others] = BrowserWindow.getAllWindows();
    const zoom = Math.round(window.webContents.getZoomFactor() * 100);
    return { size: window.getSize(), zoom, theme: nativeTheme.themeSource, others: others.length };
  });

async function launchAgain({ env, home }: User, ...args: string[]): Promise<number> {
  const flags = isRoot ? ['--no-sandbox'] : [];
  const child = spawn(process.env.YONDER_TEST_ELECTRON, [ROOT, ...flags, ...args], { env, cwd: home, stdio: 'ignore' });
  return (await once(child, 'exit'))[0];
}

function isRunning(pid: number): boolean {
  try {
    return !/^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
  } catch {
    return false;
  }
}

test('settings, the Scratchpad and the window come back, and a second launch hands over', async ({
  launch,
  user,
  web1,
}) => {
  user.write({ 'notes/todo.txt': 'milk\n', 'notes/old.txt': '' });
  web1.write({ 'site/index.html': '<p>\n' });
  const first = await launch();
  let { page } = first;
  const shortcuts = () => page.getByRole('listbox', { name: 'Scratchpad' }).locator('.label');

  await page.keyboard.press('F1');
  const sheet = page.getByRole('article');
  for (const row of ['Zoom In Ctrl+=', 'New › Folder Ctrl+Shift+N', 'Toggle Comment Ctrl+/', 'Settings Ctrl+,'])
    await expect(sheet.getByRole('row', { name: row })).toBeVisible();
  await expectAccessible(first.page);
  await sheet.getByLabel('Find a shortcut').fill('f8');
  await expect(sheet.getByRole('rowheader')).toHaveText(['Next Problem', 'Previous Problem']);
  await chooseInMenuBar(first, 'File', 'Close Tab');

  await first.expand('web1', 'Files', 'My Home');
  await first.node('web1', 'site').dragTo(page.getByRole('button', { name: 'Scratchpad' }));
  await expect(shortcuts()).toHaveText(['site']);
  await first.node('web1').dragTo(page.getByRole('listbox', { name: 'Scratchpad' }));
  await expect(shortcuts()).toHaveText(['site', 'web1']);

  expect(await launchAgain(user, '--location=notes')).toBe(0);
  await first.expectRows(['old.txt', 'todo.txt']);
  await first.row('old.txt').click();
  await chooseInMenuBar(first, 'Selection', 'Add to Scratchpad');
  await expect(shortcuts()).toHaveCount(3);
  await first.row('todo.txt').click();
  await page.keyboard.press('Control+B');
  await expect(shortcuts()).toHaveCount(4);
  await page.keyboard.press('F2');
  await first.submit('Rename File', { Name: 'done.txt' }, 'Rename');
  await expect(shortcuts()).toHaveText(['site', 'web1', 'old.txt', 'done.txt']);
  await page.keyboard.press('Control+Shift+S');
  for (const key of ['End', 'ArrowUp', 'Delete']) await page.keyboard.press(key);
  await expect(shortcuts()).toHaveText(['site', 'web1', 'done.txt']);
  expect(existsSync(join(user.home, 'notes/old.txt'))).toBe(true);
  for (const key of ['End', 'Alt+ArrowUp']) await page.keyboard.press(key);
  await expect(shortcuts()).toHaveText(['site', 'done.txt', 'web1']);
  await expect(first.properties).toContainText('notes/done.txt');

  await page.keyboard.press('Control+,');
  await page.getByLabel('Theme').selectOption('Dark');
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(27, 29, 34)');
  await page.getByLabel('Font Size').selectOption('16 px');
  await page.getByRole('checkbox', { name: 'Show Hidden Files' }).click();
  await expect(page.getByRole('checkbox', { name: 'Show Hidden Files' })).toBeChecked();
  await expectAccessible(first.page);
  await chooseInMenuBar(first, 'View', 'Transfers');
  await resize(first, 800, 600);
  await expect.poll(() => page.evaluate('innerWidth')).toBeLessThan(810);
  await expect(page.getByRole('tab', { name: 'Transfers' })).toBeInViewport({ ratio: 0.95 });
  for (const key of ['Control+=', 'Control+=', 'Control+-']) await page.keyboard.press(key);
  const state = { size: [800, 600], zoom: 110, theme: 'dark', others: 0 };
  await expect.poll(() => stateOf(first)).toEqual(state);
  await expect.poll(() => readFileSync(join(user.data, 'window.json'), 'utf8')).toContain('"shown":"transfers"');
  await first.quit();

  const second = await launch();
  page = second.page;
  await expect.poll(() => stateOf(second)).toEqual(state);
  await expect(page.getByRole('tab', { selected: true })).toHaveText(['Settings', 'Transfers']);
  await expect(second.node('web1')).toHaveAttribute('aria-expanded', 'true');
  await expect(shortcuts()).toHaveText(['site', 'done.txt', 'web1']);
  await page.keyboard.press('Control+Shift+S');
  for (const key of ['Home', 'Enter']) await page.keyboard.press(key);
  await second.expectRows(['index.html']);
  await shortcuts().nth(1).dblclick();
  await expect(page.locator('.cm-scroller')).toHaveCSS('font-size', '16px');
  await page.keyboard.press('Control+0');
  await expect.poll(() => stateOf(second)).toMatchObject({ zoom: 100 });
});

test('the editor is in the palette, the log holds no secret, and quitting leaves nothing', async ({
  launch,
  user,
  web1,
}) => {
  const { password } = web1.account;
  writeFileSync(web1.authorizedKeys, '');
  web1.write({ 'run.sh': `echo one\necho two\n${'a'.repeat(60)}!\n`, 'a file with a rather long name.txt': 'text' });
  await user.json('connection', 'add', 'box', '--host', 'web1', '--transport', 'system');
  const temporary = scratchFolder('t');
  user.env.TMPDIR = temporary;
  const window = await launch();
  const { page } = window;
  await window.expand('box', 'Files', 'My Home');
  await window.submit('Log in to box', { Password: password }, 'Log In');
  await window.node('box', 'run.sh').waitFor();
  await window.expand('web1', 'Files', 'My Home');
  await window.fill('Log in to web1', { Password: 'wrong-horse' }, 'Log In');
  await expect.poll(() => web1.log).toContain('Failed password');
  await expect(window.dialog('Log in to web1').getByLabel('Password', { exact: true })).toHaveValue('');
  await window.submit('Log in to web1', { Password: password }, 'Log In');

  await window.node('web1', 'run.sh').dblclick();
  const text = page.getByRole('textbox', { name: 'Text' }).filter({ visible: true });
  await expect(text).toBeFocused();
  await window.node('web1', 'a file with a rather long name.txt').dblclick();
  await expect(text).toHaveText('text');
  await expect(window.properties).toContainText('Size4 B');
  await page.getByRole('tab', { name: 'run.sh' }).click();
  await expect(window.properties).toContainText('Size80 B');
  await runInPalette(window, 'Toggle Comment');
  await chooseInMenuBar(window, 'File', 'Save');
  await expect(window.properties).toContainText('Size82 B');
  expect(readFileSync(join(web1.home, 'run.sh'), 'utf8')).toMatch(/^# echo one\n/);

  await runInPalette(window, 'Editor Replace');
  const count = page.locator('.match-count');
  await page.getByLabel('Regex').check();
  await page.getByRole('textbox', { name: 'Find' }).pressSequentially('(a+)+$\n');
  await expect(count).toHaveText('This expression takes too long');
  await page.getByRole('textbox', { name: 'Find' }).clear();
  await page.getByRole('textbox', { name: 'Find' }).pressSequentially('echo (\\w+)\n');
  await expect(count).toHaveText('1 of 2 matches');
  await expect(page.locator('.cm-searchMatch')).toHaveCount(2);
  await page.getByRole('textbox', { name: 'Replace' }).fill('say $1');
  await page.getByRole('button', { name: 'Replace All' }).click();
  await expect(text).toContainText('# say onesay two');
  await chooseInMenuBar(window, 'Edit', 'Undo');
  await expect(text).toContainText('# echo oneecho two');
  await chooseInMenuBar(window, 'Edit', 'Redo');
  await expect(text).toContainText('# say onesay two');

  await chooseInMenuBar(window, 'Help', 'About Yonder');
  await expect(page.getByRole('tabpanel', { name: 'About' })).toContainText(`Yonder${version}`);
  await expectAccessible(window.page);
  await page.getByRole('button', { name: 'Show Log' }).click();
  await expect(page.getByRole('tabpanel', { name: 'yonder.log' })).toContainText('web1: connected');
  await resize(window, 720, 500);
  await expect.poll(() => page.evaluate('innerWidth')).toBeLessThan(730);
  await expect(page.getByRole('tab', { name: 'yonder.log' })).toBeInViewport({ ratio: 0.95 });

  await window.choose(window.node('Local'), 'Open Terminal');
  await page.locator('.xterm-rows').getByText(/[$#]/).first().waitFor();
  await page.keyboard.type('echo $((6*7)); sleep 600\n');
  await expect(page.locator('.xterm-rows')).toContainText('42');
  const child = window.electron.process();
  const started = descendantsOf(child.pid);
  expect(readdirSync(temporary).join()).toContain('yonder-ssh-');
  await window.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  const question = window.dialog('Quit Yonder?');
  await expect(question).toContainText('Your changes to "run.sh" are not saved');
  await expect(question).toContainText('sleep');
  await expectAccessible(window.page, { within: 'dialog' });
  const ended = once(child, 'exit');
  await question
    .getByRole('button', { name: 'Quit' })
    .dispatchEvent('click')
    .catch(() => {});
  expect(await ended).toEqual([0, null]);
  await expect.poll(() => started.filter(isRunning)).toEqual([]);
  expect(readdirSync(temporary).filter((name) => !name.startsWith('playwright'))).toEqual([]);

  const files = readdirSync(user.data, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  expect(files.map(({ name }) => name).filter((name) => /\.lock$|\.json\.\d+$/.test(name))).toEqual([]);
  const stored = files.map((file) => readFileSync(join(file.parentPath, file.name), 'latin1')).join();
  expect(readFileSync(join(user.data, 'logs/yonder.log'), 'utf8')).toMatch(
    /box: connected.*web1: connected.*Quitting/s,
  );
  expect([password, 'wrong-horse'].filter((secret) => stored.includes(secret))).toEqual([]);
});
