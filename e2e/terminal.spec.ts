import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium, type Page } from '@playwright/test';
import { killTree } from './hosts/processes';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { Window } from './support/window';

function terminalIn(page: Page) {
  const screen = page.locator('.xterm-rows');
  const rows = screen.locator('> div');
  const run = (line: string) => page.keyboard.type(`${line}\n`);
  /** A line as wide as the host believes the terminal to be fills one row exactly. */
  const expectSameSize = () =>
    expect(async () => {
      const mark = `at${Date.now()}`;
      await run(`clear; set -- $(stty size); printf "%0$2d" 1; echo "${mark} $1"`);
      await expect(rows.nth(1)).toHaveText(`${mark} ${await rows.count()}`, { timeout: 3000 });
      await expect(rows.first()).toHaveText(/^0+1$/, { timeout: 100 });
    }).toPass({ timeout: 15_000 });
  const tabs = page.getByRole('tablist', { name: 'Terminals' }).getByRole('tab');
  return { screen, rows, run, expectSameSize, tabs, input: page.getByLabel('Terminal input') };
}

test('a terminal on a host, from opening it to losing the link', async ({ launch, user, startServer, linkTo }) => {
  const server = await startServer();
  server.write({ 'site/src/main.c': 'one\ntwo 中文\nthree\n', 'site/notes.txt': '' });
  const link = await linkTo(server);
  user.sshConfig(server.hostBlock('web1', link.port));
  const window = await launch({ args: ['--location=web1:'] });
  const { page } = window;
  const { keyboard } = page;
  const { screen, rows, run, expectSameSize, tabs, input } = terminalIn(page);

  await window.choose(window.row('site'), 'Open Terminal Here');
  await expect(input).toBeFocused();
  await run('pwd');
  await expect(screen).toContainText(`${server.home}/site`);
  await expect(tabs).toHaveText(['web1: site']);
  await expectSameSize();

  await test.step('it outlives the hidden panel, and takes the new size', async () => {
    await keyboard.press('Control+`');
    await expect(screen).toBeHidden();
    await page.setViewportSize({ width: 1100, height: 760 });
    await keyboard.press('Control+`');
    await expect(input).toBeFocused();
    await expectSameSize();
    await keyboard.press('F6');
    await expect(input).not.toBeFocused();
    await keyboard.press('Shift+F6');
    await expect(input).toBeFocused();
  });

  await test.step('the table follows, and output leads to the file', async () => {
    await page.getByRole('button', { name: "Follow the Terminal's Folder" }).click();
    await window.expectRows(['src', 'notes.txt']);
    await run('clear; cd src; echo "中文: main.c:3:2: error"');
    await window.expectRows(['main.c']);
    await expect(input).toBeFocused();
    const { x = 0, y = 0 } = (await rows.first().boundingBox()) ?? {};
    await page.mouse.move(x + 52, y + 7, { steps: 3 });
    await expect(page.locator('.xterm')).toHaveAttribute('title', 'Open main.c at line 3');
    await page.mouse.click(x + 52, y + 7);
    await expect(page.locator('.cm-activeLine')).toHaveText('three');
    await keyboard.press('Control+`');
    await expect(input).toBeFocused();
  });

  await test.step('find, copy and paste', async () => {
    await run("clear; printf 'touch %s\\n' a b; seq 100");
    await expect(screen).toContainText('100');
    await keyboard.press('Control+Shift+F');
    await page.getByLabel('Find in the terminal').fill('TOUCH');
    await expect(page.locator('.terminal-find output')).toHaveText('2 of 2');
    await page.getByLabel('Find in the terminal').fill('touch b');
    await expect(page.locator('.terminal-find output')).toHaveText('1 of 1');
    await expectAccessible(page);
    await keyboard.press('Escape');
    await keyboard.press('Control+Shift+C');
    await keyboard.press('Control+Shift+V');
    await expect(screen).toContainText('$ touch b');
    await keyboard.press('Enter');
    await window.inMain(({ clipboard }) => clipboard.writeText('echo x >>log\r\necho y >>log\r\n'));
    await keyboard.press('Shift+Insert');
    await expect(window.dialog('Paste 2 lines?')).toContainText('echo y >>log');
    await window.submit('Paste 2 lines?', {}, 'Cancel');
    await page.locator('.xterm-screen').click({ button: 'right' });
    await window.submit('Paste 2 lines?', {}, 'Paste');
    await expect(screen).toContainText('echo y >>log');
    await run('clear; ls');
    await expect(rows.first()).toHaveText(/b\s+log\s+main.c/);
    expect(readFileSync(join(server.home, 'site/src/log'), 'utf8')).toBe('x\ny\n');
  });

  await test.step('vim and top fill the screen, and Ctrl+C stops a flood', async () => {
    await page.getByRole('button', { name: 'Maximize Panel' }).click();
    await keyboard.press('Control+`');
    await expect(input).toBeFocused();
    await expectSameSize();
    await run('vim.tiny -N main.c');
    await expect(rows.nth(1)).toHaveText('two 中文');
    await expect(rows.nth(-2)).toHaveText('~');
    await expect(rows.last()).toContainText('"main.c"');
    await keyboard.type('dd:wq\n');
    await expect(rows.first()).toHaveText(/^0+1$/);
    expect(readFileSync(join(server.home, 'site/src/main.c'), 'utf8')).toBe('two 中文\nthree\n');
    await run('top');
    await expect(rows.first()).toContainText('load average');
    await expect(rows.nth(6)).toHaveText(/^ *PID USER.*TIME\+/);
    await keyboard.press('Control+Shift+W');
    await expect(window.dialog('Close the terminal?')).toContainText('top is still running on web1');
    await window.submit('Close the terminal?', {}, 'Cancel');
    await window.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
    await window.submit('Quit Yonder?', {}, 'Cancel');
    await keyboard.press('q');
    await expect(rows.last()).toHaveText('$');
    await run('yes');
    await expect(rows.first()).toHaveText('y');
    await keyboard.press('Control+C');
    await expect(rows.last()).toHaveText('$');
    expect(server.log.match(/Accepted publickey/g)).toHaveLength(1);
  });

  await test.step('a lost link and an exit are shown, and it starts again where it was', async () => {
    const ending = page.locator('.terminal-ending');
    link.cut();
    await expect(ending).toContainText(/connection to web1/);
    await ending.getByRole('button', { name: 'Restart' }).click();
    await run('pwd; exit 3');
    await expect(ending).toContainText('status 3');
    await expect(screen).toContainText(`${server.home}/site/src`);
    await keyboard.press('Enter');
    await expect(ending).toBeHidden();
    await keyboard.press('Control+Shift+`');
    await expect(tabs).toHaveCount(2);
    await keyboard.press('Control+PageUp');
    await expect(tabs.first()).toHaveAttribute('aria-selected', 'true');
    await expectSameSize();
    await keyboard.press('Control+Shift+W');
    await expect(tabs).toHaveCount(1);
    await window.choose(window.node('Local'), 'Open Terminal');
    await expect(tabs).toHaveCount(2);
    await expect(input).toBeFocused();
    await run('echo "$HOME" $((6*7))');
    await expect(screen).toContainText(`${user.home} 42`);
  });
});

test('a terminal works in the browser, and its code loads on first use', async ({ user, atEnd }) => {
  const browser = await chromium.launch({ executablePath: '/usr/bin/chromium', env: user.env });
  atEnd(() => browser.close());
  const child = user.spawn('serve');
  atEnd(() => killTree(child));
  const [address] = await once(createInterface(child.stdout), 'line');
  const window = new Window(await browser.newPage());
  const scripts: Promise<string>[] = [];
  window.page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.text()));
  const hasXterm = async () => (await Promise.all(scripts)).some((code) => code.includes('xterm-helper-textarea'));
  await window.page.goto(address);
  await expect(window.node('Local')).toBeVisible();
  expect(await hasXterm()).toBe(false);
  await window.choose(window.node('Local'), 'Open Terminal');
  const { run, expectSameSize, input } = terminalIn(window.page);
  await expect(input).toBeFocused();
  expect(await hasXterm()).toBe(true);
  await run('touch made');
  await expectSameSize();
  expect(existsSync(join(user.home, 'made'))).toBe(true);
  expect(window.errors).toEqual([]);
});
