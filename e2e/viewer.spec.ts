import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, chmodSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { canTestSudo, withSudo } from './hosts/sudo';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import type { Window } from './support/window';

const numbered = (count: number, word = 'request') =>
  Array.from({ length: count }, (_, n) => `2026-01-05 10:00:00 INFO ${word} ${n + 1} done\n`).join('');

function viewerIn({ page }: Window) {
  const panel = page.getByRole('tabpanel');
  const enter = async (key: string, text: string) => {
    await page.keyboard.press(key);
    await page.keyboard.insertText(text);
    await page.keyboard.press('Enter');
  };
  return {
    panel,
    rows: panel.getByRole('region', { name: 'Contents' }),
    status: panel.locator('footer'),
    line: (text: string) => panel.locator('.line', { hasText: text }),
    find: (text: string) => enter('Control+F', text),
    goTo: (text: string) => enter('Control+G', text),
  };
}

const check = ({ page }: Window) =>
  expectAccessible(page, { within: '.tab-panel:not([hidden])', except: '.line:nth-child(n+9)' });

test('a log of 10 GB is read, searched and followed', async ({ launch, user, startServer, linkTo }) => {
  const server = await startServer();
  const link = await linkTo(server);
  user.sshConfig(server.hostBlock('web1', link.port));
  const log = join(server.home, 'app.log');
  server.write({ 'app.log': `${numbered(20_000)}\x1b[31mÉCHEC <b>\n${'long '.repeat(2000)}\n` });
  truncateSync(log, 10 * 2 ** 30);
  appendFileSync(log, `\n${numbered(500, 'late')}`);
  const window = await launch({ args: ['--location=web1:'] });
  const { page } = window;
  const { panel, rows, status, line, find, goTo } = viewerIn(window);
  await window.row('app.log').dblclick();
  await expect(status).toContainText(`web1:${log}`);
  await expect(line('request 1 done')).toBeInViewport();
  await expect(rows).toBeFocused();

  await rows.hover();
  for (let top = 51; top < 400; top += 50) {
    await page.mouse.wheel(0, 50 * 18);
    await expect(status).toContainText(`Byte ${numbered(top - 1).length.toLocaleString('en-US')} `);
    await expect(line(`request ${top + 100} done`)).toHaveAttribute('data-label', String(top + 100));
  }
  await page.keyboard.press('PageDown');
  await expect(line('request 390 done')).toBeInViewport();
  await goTo('15000');
  await expect(line('request 15000 done')).toBeInViewport();
  await expect(line('request 14999 done')).toHaveAttribute('data-label', '14999');

  await find('échec');
  await expect(rows.locator('mark')).toBeInViewport();
  await expect(line('ÉCHEC')).toHaveText('\\x1B[31mÉCHEC <b>');
  await check(window);
  await rows.focus();
  await page.keyboard.press('Control+A');
  await page.keyboard.press('Control+C');
  await page.evaluate("addEventListener('paste', (event) => { self.pasted = event.clipboardData.getData('text'); })");
  await page.keyboard.press('Control+F');
  await page.keyboard.press('Control+V');
  expect(await page.evaluate('self.pasted')).toContain(`<b>\n${'long '.repeat(2000)}\n`);
  await find('nowhere');
  await expect(panel.getByRole('progressbar')).not.toHaveAttribute('value', '0');
  await page.keyboard.press('Escape');
  await expect(panel.getByRole('progressbar')).toBeHidden();

  await goTo('50%');
  await expect(status).toContainText('Byte 5,368,7');
  await panel.getByRole('scrollbar').locator('div').hover();
  await page.mouse.down();
  await page.mouse.move(0, 2000, { steps: 3 });
  await page.mouse.up();
  await expect(line('late 500 done')).toBeInViewport();
  await panel.getByLabel('Find', { exact: true }).fill('LATE 7 ');
  await page.keyboard.press('Shift+Enter');
  await expect(line('late 7 done')).toBeInViewport();

  await panel.getByRole('button', { name: 'Follow' }).click();
  appendFileSync(log, numbered(100, 'added'));
  await expect(line('added 100 done')).toBeInViewport();
  writeFileSync(log, 'after truncation\n');
  await expect(rows).toHaveText('after truncation');
  await expect(status).toContainText('truncated');
  renameSync(log, `${log}.1`);
  await expect(status).toContainText('The file is gone.');
  writeFileSync(log, 'after the rotation\n');
  await expect(rows).toHaveText('after the rotation');
  link.cut();
  appendFileSync(log, 'after the drop\n');
  await expect(rows).toHaveText('after the rotation after the drop');
});

test('hex, images and other encodings show, and their tabs come back unconnected', async ({
  launch,
  user,
  startServer,
}) => {
  const web1 = await startServer(canTestSudo ? withSudo() : {});
  user.sshConfig(web1.hostBlock('web1'));
  const bytes = Buffer.alloc(300_000, Buffer.from(Array.from({ length: 256 }, (_, n) => n)));
  bytes.write('cafebabe', 200_014, 'hex');
  web1.write({
    'data.bin': bytes,
    'logo.svg': `<svg xmlns="http://www.w3.org/2000/svg" width="3000" height="1500"><script>console.error('ran')</script><circle cx="900" cy="700" r="600" fill="teal"/></svg>`,
    'broken.png': 'no image',
    'line.json': 'é wide '.repeat(1e6),
    'wide.txt': Buffer.from('\ufeffGrüße\r\nzwei\r\n', 'utf16le'),
    'secret.log': 'for root only',
  });
  chmodSync(join(web1.home, 'secret.log'), 0);
  let window = await launch({ args: ['--location=web1:'] });
  const { panel, rows, find, goTo } = viewerIn(window);
  const view = async (name: string, path = ['View']) => {
    await window.page.getByRole('tab').first().click();
    await window.choose(window.row(name), ...path);
  };
  await view('secret.log');
  await expect(panel.getByRole('alert')).toContainText('permission is denied');
  if (canTestSudo) {
    await panel.getByRole('button', { name: 'Open with sudo' }).click();
    await window.submit('Use sudo on web1', { Password: web1.account.password }, 'Continue');
    await expect(rows).toHaveText('for root only');
    await expect(panel.locator('footer .badge')).toHaveText('root');
  }
  await view('broken.png');
  await expect(panel).toContainText('This is no image');
  await view('logo.svg');
  await expect(panel).toContainText('3000 × 1500');
  await expect(panel.getByRole('img')).toBeInViewport({ ratio: 1 });
  await check(window);
  await panel.getByRole('button', { name: '100%' }).click();
  await expect(panel.getByRole('img')).toHaveJSProperty('width', 3000);
  await view('line.json');
  await expect(rows).toBeFocused();
  await goTo('50%');
  await expect(panel.locator('footer')).toContainText('Byte 3,99');
  await expect(rows.locator('.line').first()).toHaveAttribute('data-label', '↪');
  await expect(rows).not.toContainText('\ufffd');
  await view('wide.txt');
  await expect(rows.locator('.line')).toHaveText(['Grüße', 'zwei']);
  await expect(panel.getByLabel('Encoding')).toHaveValue('utf-16le');
  await view('wide.txt', ['Follow']);
  await expect(panel.locator('footer')).toContainText('Following');
  appendFileSync(join(web1.home, 'wide.txt'), 'drei\r\n', 'utf16le');
  await expect(rows.locator('.line')).toHaveText(['Grüße', 'zwei', 'drei']);
  await view('wide.txt', ['Open With', 'Open as Hex']);
  await expect(rows).toContainText('FF FE 47 00');
  await view('data.bin');
  await expect(rows).toContainText('40 41 42 43 44 45 46 47  48 49 4A 4B 4C 4D 4E 4F  @ABCDEFGHIJKLMNO');
  await goTo('0x10041');
  await expect(rows.locator('mark')).toHaveText(['41', 'A']);
  await find('ca fe ba be');
  await expect(rows.locator('.digits mark')).toHaveText(['CA FE', 'BA BE']);
  await window.page.setViewportSize({ width: 800, height: 600 });
  await check(window);

  await window.quit();
  window = await launch();
  const back = viewerIn(window);
  await expect(back.panel).toContainText(`web1:${web1.home}/data.bin`);
  await expect(window.node('web1').locator('.dot.connected, .dot.connecting')).toHaveCount(0);
  await back.panel.getByRole('button', { name: 'Open' }).click();
  await expect(back.rows).toContainText('@ABCDEFGHIJKLMNO');
});

test('yonder tail prints what tail prints, and follows', async ({ user, startServer, atEnd, linkTo }) => {
  const server = await startServer();
  const link = await linkTo(server);
  user.sshConfig(server.hostBlock('web1', link.port)).write({ a: numbered(3000), b: 'one\n\nno end', c: '' });
  for (const args of ['a b c', '-n +3 -q a b', '-c 1K -v a']) {
    const expected = execFileSync('tail', args.split(' '), { cwd: user.home, encoding: 'utf8' });
    expect(await user.run('tail', ...args.split(' '))).toEqual({ status: 0, stdout: expected, stderr: '' });
  }
  expect(await user.json('tail', '-c', '+6', 'b')).toEqual([
    { path: join(user.home, 'b'), size: 11, offset: 5, text: 'no end' },
  ]);
  expect(await user.run('tail', '-n', 'x', 'a')).toMatchObject({ status: 2 });
  expect(await user.run('tail', '-qn1', 'not', 'b')).toMatchObject({ status: 1, stdout: 'no end' });

  const log = join(server.home, 'app.log');
  server.write({ 'app.log': '0\n1\n' });
  const child = user.spawn('tail', '-f', '-n1', '-s0.02', 'web1:app.log');
  atEnd(() => child.kill());
  let [printed, expected] = ['', ''];
  child.stdout?.on('data', (chunk) => {
    printed += chunk;
  });
  const prints = (text: string) => {
    expected += text;
    return expect.poll(() => printed).toBe(expected);
  };
  await prints('1\n');
  writeFileSync(log, 'emptied, and longer than before\n');
  await prints('emptied, and longer than before\n');
  appendFileSync(log, 'last of the old\n');
  renameSync(log, `${log}.1`);
  writeFileSync(log, 'new\n');
  await prints('last of the old\nnew\n');
  link.cut();
  appendFileSync(log, 'meanwhile\n');
  await prints('meanwhile\n');
  child.kill('SIGINT');
  expect((await once(child, 'close'))[0]).toBe(0);
});
