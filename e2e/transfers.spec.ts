import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import type { Window } from './support/window';

const transferOf = (window: Window, title: string) =>
  window.page.getByRole('region', { name: 'Transfers' }).getByRole('listitem', { name: title });
const shareDone = async (window: Window, title: string) =>
  Number(await transferOf(window, title).getByRole('progressbar').getAttribute('value'));

test('a folder is dragged from one host to another, and the bytes match', async ({ launch, user, startServer }) => {
  const [one, two] = [await startServer(), await startServer()];
  one.write({ 'app/big.bin': randomBytes(5_000_000), 'app/sub/run.sh': 'echo', 'app/empty/': '', 'one more': 'x' });
  chmodSync(join(one.home, 'app/sub/run.sh'), 0o750);
  symlinkSync('sub/run.sh', join(one.home, 'app/start'));
  user.sshConfig(one.hostBlock('web1'), two.hostBlock('web2'));
  const window = await launch({ args: ['--location=web1:'] });
  const { page } = window;
  await page.getByRole('button', { name: 'Two Tables' }).click();
  const second = page.getByRole('region', { name: 'Second table' });
  await second.getByLabel('Path', { exact: true }).fill('web2:');
  await page.keyboard.press('Enter');
  await expect(second).toContainText('Empty.');

  await window.row('app').dragTo(second.getByRole('grid'));
  await expect(transferOf(window, 'app')).toContainText('Done');
  await expect(second.getByRole('row', { name: 'app' })).toBeVisible();
  execFileSync('diff', ['-r', '--no-dereference', join(one.home, 'app'), join(two.home, 'app')]);
  expect(statSync(join(two.home, 'app/sub/run.sh')).mode & 0o777).toBe(0o750);

  await window.expand('web2', 'Files');
  await window.row('one more').hover();
  await page.mouse.down();
  await window.node('web2', 'Files').hover();
  await page.keyboard.down('Shift');
  await window.node('web2', 'My Home').hover();
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await window.expectRows(['app']);
  expect(readFileSync(join(two.home, 'one more'), 'utf8')).toBe('x');

  const pasteFromBoth = async (ofWeb2: string) => {
    await window.node('web1', 'app').click();
    await window.node('web2', ofWeb2).click({ modifiers: ['Control'] });
    await page.keyboard.press('Control+C');
    await expect(window.messages).toContainText('Paste will copy 2 items.');
    await window.messages.getByRole('button', { name: 'Dismiss' }).last().click();
    await window.choose(window.node('Local', 'My Home'), 'Paste');
  };
  await window.expand('web2', 'My Home');
  await window.expand('web1', 'Files', 'My Home');
  await pasteFromBoth('app');
  await expect(window.messages).toContainText('"app" comes from both web1 and web2.');
  expect(existsSync(join(user.home, 'app'))).toBe(false);
  await pasteFromBoth('one more');
  await expect(transferOf(window, 'app').first()).toContainText(/web1 → Local:.*Done/);
  await expect(transferOf(window, 'one more').first()).toContainText(/web2 → Local:.*Done/);
  await expectAccessible(page, { within: '.panel', bothThemes: true });
});

test('Upload, Download and a drop from the desktop, with a choice where a name is taken', async ({
  launch,
  user,
  web1,
}) => {
  user.write({
    'out/a.txt': 'local a',
    'out/b.txt': 'local b',
    'out/c.txt': 'local c',
    'dropped.txt': 'dropped',
    'Downloads/': '',
  });
  web1.write({ 'out/a.txt': 'A', 'out/b.txt': 'B', 'out/c.txt': 'C' });
  const remote = (name: string) => readFileSync(join(web1.home, name), 'utf8');
  const window = await launch({ args: ['--location=web1:'] });
  const { page } = window;
  await window.row('out').waitFor();
  await window.choose(window.table, 'Upload…');
  await window.fill('Upload', { 'File or folder': '~/out' }, 'Upload');
  const clash = window.dialog(/already exists/);
  await clash.waitFor();
  await expectAccessible(window.page, { within: 'dialog' });
  await expect(clash).toContainText(/Existing.*1 B.*New.*7 B/s);
  const skipped = /"(.*)"/.exec((await clash.getAttribute('aria-label')) ?? '')?.[1] ?? '';
  await window.submit(`"${skipped}" already exists`, { 'What to do': 'Skip' }, 'Continue');
  await clash.getByLabel('Do this for all').check();
  await window.submit(/already exists/, { 'What to do': 'Replace' }, 'Continue');
  await expect(transferOf(window, 'out')).toContainText(/1 skipped.*Done/);
  expect(['a', 'b', 'c'].map((name) => remote(`out/${name}.txt`))).toEqual(
    ['a', 'b', 'c'].map((name) => (skipped[0] === name ? name.toUpperCase() : `local ${name}`)),
  );

  const { x, y, width, height } = await window.table.boundingBox();
  const drag = {
    x: x + width / 2,
    y: y + height - 20,
    data: { items: [], files: [join(user.home, 'dropped.txt')], dragOperationsMask: 1 },
  };
  const devTools = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await devTools.send('Input.dispatchDragEvent', { type, ...drag });
  await window.choose(window.row('dropped.txt'), 'Download…');
  await window.submit('Download', {}, 'Download');
  await expect.poll(() => readdirSync(join(user.home, 'Downloads'))).toEqual(['dropped.txt']);
  expect(remote('dropped.txt')).toBe('dropped');
});

test('a transfer is limited, paused, and survives a cut link and a restart; quitting asks first', async ({
  launch,
  user,
  web1,
  linkTo,
}) => {
  const content = randomBytes(12_000_000);
  web1.write({ 'big.bin': content, 'other/seen': '' });
  const link = await linkTo(web1);
  user.sshConfig(web1.hostBlock('web1', link.port)).write({ 'Downloads/': '' });
  const target = join(user.home, 'Downloads/big.bin');
  const first = await launch({ args: ['--location=web1:'] });
  await first.page.keyboard.press('Control+J');
  await first.page.getByLabel('Bandwidth limit').selectOption({ label: '100 KB/s' });
  await first.choose(first.row('big.bin'), 'Download…');
  await first.submit('Download', {}, 'Download');
  const transfer = transferOf(first, 'big.bin');
  await expect(transfer).toContainText(/KB\/s, .* left/);
  await first.row('other').dblclick();
  await first.expectRows(['seen']);

  await transfer.getByRole('button', { name: 'Pause' }).click();
  await expect(transfer).toContainText('Paused');
  await transfer.getByRole('button', { name: 'Resume' }).click();
  await expect(transfer).toContainText('left');
  await first.choose(first.node('web1'), 'Disconnect');
  await expect(transfer).toContainText('Paused');
  await transfer.getByRole('button', { name: 'Resume' }).click();
  await expect(transfer).toContainText('left');
  await web1.stop();
  await expect(transfer).toContainText('Waiting for the link');
  await web1.listen();
  const before = await shareDone(first, 'big.bin');
  await expect.poll(() => shareDone(first, 'big.bin'), { timeout: 40_000 }).toBeGreaterThan(before);

  await first.page.keyboard.press('Control+Q');
  await first.submit('Quit Yonder?', {}, 'Cancel');
  await first.page.keyboard.press('Control+Q');
  const closed = first.page.waitForEvent('close');
  await first
    .dialog('Quit Yonder?')
    .getByRole('button', { name: 'Quit' })
    .dispatchEvent('click')
    .catch(() => {});
  await closed;
  await first.quit();
  expect(existsSync(target)).toBe(false);

  const second = await launch();
  await expect(transferOf(second, 'big.bin')).toContainText('Paused');
  await second.page.getByLabel('Bandwidth limit').selectOption({ label: 'No limit' });
  await transferOf(second, 'big.bin').getByRole('button', { name: 'Resume' }).click();
  await expect(transferOf(second, 'big.bin')).toContainText('Done');
  expect(readFileSync(target).equals(content)).toBe(true);
  expect(readdirSync(join(user.home, 'Downloads'))).toEqual(['big.bin']);
});

test('an unreadable file is listed and retried, and a cancelled transfer leaves nothing', async ({
  launch,
  user,
  web1,
}) => {
  web1.write({ 'dir/fine': '1', 'dir/locked': '2', 'slow.bin': randomBytes(12_000_000) });
  chmodSync(join(web1.home, 'dir/locked'), 0);
  const downloads = join(user.write({ 'Downloads/': '' }).home, 'Downloads');
  const window = await launch({ args: ['--location=web1:'] });
  await window.choose(window.row('dir'), 'Download…');
  await window.submit('Download', {}, 'Download');
  await expect(transferOf(window, 'dir')).toContainText(/1 problem.*locked/);
  expect(readdirSync(join(downloads, 'dir'))).toEqual(['fine']);
  chmodSync(join(web1.home, 'dir/locked'), 0o644);
  await transferOf(window, 'dir').getByRole('button', { name: 'Retry' }).click();
  await expect(transferOf(window, 'dir')).toContainText('Done');
  expect(readdirSync(join(downloads, 'dir'))).toEqual(['fine', 'locked']);

  await window.page.getByLabel('Bandwidth limit').selectOption({ label: '100 KB/s' });
  await window.choose(window.row('slow.bin'), 'Download…');
  await window.submit('Download', {}, 'Download');
  await expect(transferOf(window, 'slow.bin')).toContainText('left');
  await transferOf(window, 'slow.bin').getByRole('button', { name: 'Cancel' }).click();
  await expect(transferOf(window, 'slow.bin')).toContainText('Cancelled');
  await expect.poll(() => readdirSync(downloads)).toEqual(['dir']);
  await window.page.getByRole('button', { name: 'Clear Finished' }).click();
  await expect(window.page.getByRole('region', { name: 'Transfers' }).getByRole('listitem')).toHaveCount(0);
});
