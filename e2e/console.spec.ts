import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { installPlugin } from './support/plugins';

const MANIFEST = {
  id: 'acme.pages',
  consolePatternMatchListeners: [
    { id: 'acme.page', regex: 'page (?<name>\\w+)#(?<line>\\d+)', class: 'pages' },
    { id: 'acme.lint', regex: '(?<severity>[EW]) in (?<file>\\S+) at (?<line>\\d+)(?=: (?<message>.*))' },
  ],
  popupMenus: [{ id: 'acme.menu', actions: [{ id: 'acme.check', label: 'Check Pages', class: 'check' }] }],
};
const CODE = `
exports.pages = class {
  async matchFound({ offset, length, groups }, console) {
    await console.addLink({ offset, length, path: 'pages/' + groups.name + '.html', line: Number(groups.line) });
  }
};
exports.check = ({ problems, selection: [{ path }] }) => problems.report('Pages', [
  { path: path + '/pages/home.html', line: 2, column: 1, severity: 'info', message: '<b> is never closed' },
]);`;
const SITE = {
  'site/Makefile': 'all:\n\t$(MAKE) -C lib\n',
  'site/lib/Makefile': 'all:\n\tgcc -Wall -c sum.c\n',
  'site/lib/sum.c': 'void sum(void) {\n  int idle;\n  gone += 1;\n}\n',
  'site/pages/home.html': '<p>\n<b>bold\n<i>third\n',
  'site/src/main/java/a/b/C.java': 'package a.b;\nclass C {}\n',
  'site/log': 'see\tpage home#3 now\nW in pages/home.html at 1: empty\n\tat a.b.C.m(C.java:2)\n(A.java:x) lost.c:4:\n',
};

test('output opens files on the host, and fills the Problems view', async ({ launch, user, web1 }) => {
  web1.write(SITE);
  installPlugin(user, MANIFEST, { 'index.js': CODE });
  const window = await launch();
  const { page } = window;
  const { keyboard } = page;
  const link = (name: string) => page.getByRole('log', { name: 'Output' }).getByRole('button', { name, exact: true });
  const expectAt = (line: string) => expect(page.locator('.cm-activeLine:visible')).toHaveText(line);

  await window.expand('web1', 'Files', 'My Home');
  await window.choose(window.node('web1', 'site'), 'Check Pages');
  const view = page.getByRole('region', { name: 'Problems' });
  const [rows, summary] = [view.getByRole('treeitem'), view.getByRole('status')];
  await expect(rows).toHaveText([/^home.htmlweb1:.*\/site\/pages1$/, '<b> is never closedline 2:1Pages']);

  await window.choose(window.node('web1', 'site'), 'Run Command…');
  await window.submit('Run Command', { Command: 'make' }, 'Run');
  await link('sum.c:3:3').first().click();
  await expectAt('  gone += 1;');
  await page.getByLabel('Next command').fill('cat log');
  await keyboard.press('Enter');
  await link('page home#3').click();
  await expectAt('<i>third');
  await link('(C.java:2)').press('Enter');
  await expectAt('class C {}');
  await link('W in pages/home.html at 1').press('Enter');
  await expectAt('<p>');

  await keyboard.press('Control+Shift+M');
  await expect(summary).toHaveText('1 error, 2 warnings, 1 note in 2 files');
  await expect(view.getByRole('tab', { selected: true })).toHaveText('Problems4');
  await expect(view.getByRole('tree')).toBeFocused();
  await expectAccessible(page, { within: '.panel' });
  await page.setViewportSize({ width: 800, height: 600 });
  for (const tab of await view.getByRole('tab').all()) await expect(tab).toBeInViewport({ ratio: 0.99 });
  await expect(rows.last().locator('.detail')).toBeHidden();
  await expect(rows.last().locator('.label')).toHaveAttribute('title', /\nPages$/);
  await page.setViewportSize({ width: 1280, height: 800 });
  await expect(rows.last().getByText('Pages')).toBeInViewport({ ratio: 0.99 });
  await keyboard.press('ArrowLeft');
  await expect(rows).toHaveCount(4);
  for (const key of ['ArrowRight', 'ArrowDown', 'Enter']) await keyboard.press(key);
  await expectAt('  gone += 1;');
  await keyboard.press('F8');
  await expectAt('  int idle;');
  await view.getByLabel('Filter problems').fill('HTML !warning');
  await expect(summary).toHaveText('1 note in 1 file');
  await rows.last().click();
  await expectAt('<b>bold');
  await view.getByLabel('Filter problems').press('Escape');
  await expect(rows).toHaveCount(6);
  await view.getByRole('button', { name: 'Clear Problems' }).click();
  await expect(summary).toHaveText('No problems');

  await keyboard.press('Control+Shift+U');
  await link('lost.c:4').click();
  await expect(window.messages).toContainText(`There is no file "lost.c" in "${web1.home}/site" on web1.`);
  await link('(A.java:x)').press('Enter');
  await expect(window.messages).toContainText('"x" is not a line number');

  await window.choose(window.node('web1', 'site'), 'Open Terminal Here');
  const row = (text: string) => page.locator('.xterm-rows > div').filter({ hasText: text }).first();
  const type = async (line: string) => {
    await page.locator('.xterm-helper-textarea').focus();
    await keyboard.type(`${line}\n`);
  };
  const clickIn = async (text: string, column: number, title: RegExp) => {
    const position = { x: column * 8, y: 6 };
    // A plug-in's link comes a moment after its text, and a terminal asks for links when the mouse enters a row.
    await expect(async () => {
      await page.locator('.xterm-rows > div').first().hover({ force: true });
      await row(text).hover({ position, force: true });
      await expect(page.locator('.xterm')).toHaveAttribute('title', title, { timeout: 500 });
    }).toPass({ timeout: 15_000 });
    await row(text).click({ position, force: true });
  };
  const pick = async (text: string) => {
    await page.locator('.xterm-helper-textarea').press('Control+Shift+O');
    await keyboard.type(text);
    await expect(window.dialog('Open Link').getByRole('option')).toHaveCount(1);
    await expectAccessible(page, { within: '.link-picker' });
    await keyboard.press('Enter');
  };
  await expect(row('$').or(row('#'))).toBeVisible();
  await type('make 2>&1 | grep -e directory -e error -e warning');
  await clickIn('sum.c:3:3', 2, /sum.c at line 3/);
  await expectAt('  gone += 1;');
  await pick('unused');
  await expectAt('  int idle;');
  // Other lines than the command's, whose links the window already knows.
  await type('sed s/$/./ log');
  await clickIn('home#3', 12, /home.html at line 3/);
  await expectAt('<i>third');
  await pick('W in');
  await expectAt('<p>');
});

test("a plug-in's problems are printed by the command", async ({ user, web1 }) => {
  web1.write(SITE);
  installPlugin(user, MANIFEST, { 'index.js': CODE });
  expect(await user.run('run', 'acme.check', 'web1:site')).toEqual({
    status: 0,
    stdout: '',
    stderr: `${web1.home}/site/pages/home.html:2:1: info: <b> is never closed\n`,
  });
});
