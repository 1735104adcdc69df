import { chmodSync, chownSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { killTree } from './hosts/processes';
import { canTestSudo, withSudo, writeAsRoot } from './hosts/sudo';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import type { User } from './support/user';
import type { Window } from './support/window';

function editorOf({ page }: Window) {
  const editor = page.getByRole('region', { name: 'Editor' });
  const tab = page.getByRole('tab', { selected: true });
  return {
    tab,
    text: editor.getByRole('textbox', { name: 'Text' }),
    status: editor.getByRole('toolbar'),
    notice: editor.getByRole('alert'),
    press: (name: string) => editor.getByRole('button', { name, exact: true }).click(),
    saved: () => expect(tab.locator('.unsaved')).toHaveCount(0),
    async keys(...keys: string[]) {
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}

function draftsOf({ data }: User): string {
  const names = readdirSync(data, { recursive: true, encoding: 'utf8' }).filter((name) => /^drafts.*json$/.test(name));
  return names.map((name) => readFileSync(join(data, name), 'utf8')).join();
}

test('a Latin-1 CRLF script meets a conflict, and only the edited line differs', async ({ launch, web1 }) => {
  const script = (port: string, size = 'Größe') =>
    Buffer.from(`#!/bin/sh\r\n# ${size} du café\r\nPORT=${port}\r\necho "à $PORT"\nexit 0`, 'latin1');
  web1.write({ deploy: script('80') });
  let path = join(web1.home, 'deploy');
  chmodSync(path, 0o755);
  const window = await launch();
  const { page } = window;
  const { tab, text, status, notice, press, saved, keys } = editorOf(window);
  await window.expand('web1', 'Files', 'My Home');
  await window.node('web1', 'deploy').dblclick();
  await expect(text).toContainText('Größe du café');
  await expect(text).toBeFocused();
  await expect(status).toContainText(`web1:${path}1:1Latin-1Mixed, mostly CRLFShell`);
  await expect(text.locator('span', { hasText: 'Größe' })).toHaveCSS('font-style', 'italic');

  await keys('Control+g', '3', 'Enter', 'End');
  await page.keyboard.type('8€');
  await keys('Control+s');
  await expect(notice).toContainText(`Latin-1 can't hold "€" (U+20AC) at line 3, column 9.`);
  await page.keyboard.type('0');
  writeFileSync(path, script('81'));
  await keys('Control+s');
  await expect(notice).toContainText('changed on the host');
  expect(readFileSync(path)).toEqual(script('81'));
  await keys('Control+f');
  await page.keyboard.type('PORT');
  await expect(page.getByRole('tabpanel').getByRole('status')).toHaveText('2 matches');
  await expectAccessible(page, { bothThemes: true });
  await keys('Escape');
  await press('Compare');
  await expect(page.getByRole('tabpanel')).toContainText(/PORT=81.*PORT=8080/s);
  await keys('Control+w');
  await expect(text).toBeFocused();
  await keys('F6', 'Tab', 'Tab', 'Enter');
  await saved();
  expect(readFileSync(path)).toEqual(script('8080'));
  expect(statSync(path).mode & 0o777).toBe(0o755);

  await test.step('the tab follows a rename; replace; reload and undo', async () => {
    await window.node('web1', 'deploy').click();
    await keys('F2');
    await window.dialog('Rename File').waitFor();
    await page.keyboard.type('start.sh');
    await keys('Enter');
    await page.getByRole('tab', { name: 'start.sh' }).click();
    path = join(web1.home, 'start.sh');
    await expect(text).toBeFocused();
    await keys('Control+h');
    await page.keyboard.type('Größe');
    await page.getByRole('textbox', { name: 'Replace' }).pressSequentially('Maß');
    await press('Replace All');
    writeFileSync(path, script('82'));
    await keys('Escape', 'Control+s');
    await press('Reload');
    await expect(text).toContainText('PORT=82');
    await saved();
    await keys('Control+z');
    await window.tree.focus();
    await keys('Control+s');
    await saved();
    expect(readFileSync(path)).toEqual(script('8080', 'Maß'));
  });

  await test.step('a deleted file, and other encodings', async () => {
    rmSync(path);
    await keys('Control+s');
    await press('Save It Again');
    await expect(window.node('web1', 'start.sh')).toBeVisible();
    await expect.poll(() => readdirSync(web1.home)).toContain('start.sh');
    await expect(status).not.toContainText('Saving');
    await press('Latin-1');
    await window.submit('Encoding', { Encoding: 'UTF-8' }, 'Reopen');
    await expect(text).toContainText('caf\\xE9');
    await press('UTF-8');
    await window.submit('Encoding', { Encoding: 'Latin-1' }, 'Reopen');
    await press('Latin-1');
    await window.submit('Encoding', { Encoding: 'UTF-8' }, 'Save with Encoding');
    await expect.poll(() => readFileSync(path, 'utf8')).toBe(script('8080', 'Maß').toString('latin1'));
  });

  await test.step('a right-click offers the clipboard', async () => {
    // Playwright can't reach a native menu, so its items are taken as it is about to show.
    const menu = await window.electron?.evaluateHandle(({ Menu }) => {
      const roles: unknown[] = [];
      Menu.prototype.popup = function () {
        roles.push(...this.items.filter(({ enabled }) => enabled).map(({ role }) => role));
      };
      return roles;
    });
    await text.press('Control+a');
    await keys('Control+c');
    await text.getByText('PORT').first().click({ button: 'right' });
    await expect.poll(() => menu?.jsonValue()).toEqual(['cut', 'copy', 'paste']);
  });

  await test.step('closing asks', async () => {
    await press('Mixed, mostly CRLF');
    await keys('Control+w');
    await window.submit('Save "start.sh"?', {}, 'Cancel');
    await expect(tab).toHaveText('start.sh');
    await keys('Control+w');
    await window.submit('Save "start.sh"?', {}, 'Save');
    await expect(tab).not.toHaveText('start.sh');
    expect(readFileSync(path, 'utf8')).toContain('$PORT"\r\nexit 0');
  });
});

test('unsaved text survives a cut link, a crash and a link that falls silent', async ({
  launch,
  user,
  web1,
  linkTo,
}) => {
  const link = await linkTo(web1);
  user.sshConfig(web1.hostBlock('web1', link.port));
  web1.write({ notes: 'one', other: 'untouched' });
  const read = () => readFileSync(join(web1.home, 'notes'), 'utf8');
  const first = await launch();
  const before = editorOf(first);
  await first.expand('web1', 'Files', 'My Home');
  await first.choose(first.node('web1', 'other'), 'Open');
  await expect(before.text).toHaveText('untouched');
  await first.node('web1', 'notes').click();
  await before.keys('Enter');
  await expect(before.text).toHaveText('one');
  await before.keys('End', '2');
  link.after(1, () => link.cut());
  await before.keys('Control+s');
  await expect(before.notice).toContainText('Not saved');
  expect(read()).toBe('one');
  await before.press('Retry');
  await before.saved();
  expect(read()).toBe('one2');
  await before.keys('3');
  await expect.poll(() => draftsOf(user)).toContain('one23');
  await expect.poll(() => readFileSync(join(user.data, 'window.json'), 'utf8')).toContain('notes');
  if (first.electron) await killTree(first.electron.process());

  const carried = link.carried;
  user.sshConfig(web1.hostBlock('web1', link.port), 'Host *\n  ServerAliveInterval 1\n  ServerAliveCountMax 4');
  const window = await launch();
  const { text, notice, press, saved, keys } = editorOf(window);
  await expect(text).toHaveText('one23');
  await window.page.getByRole('tab', { name: 'other' }).click();
  await expect(window.page.getByText('This file is not loaded.')).toBeVisible();
  expect(link.carried).toBe(carried);
  await press('Connect and Open');
  await expect(text).toHaveText('untouched');
  await window.page.getByRole('tab', { name: 'notes' }).click();
  link.budget = 0;
  await press('Save');
  await expect(notice).toContainText('Not saved');
  expect(read()).toBe('one2');
  link.cut();
  await press('Retry');
  await saved();
  expect(read()).toBe('one23');

  await text.click();
  await keys('4');
  await expect.poll(() => draftsOf(user)).toContain('one234');
  await keys('Control+w');
  await window.submit('Save "notes"?', {}, "Don't Save");
  await expect.poll(() => readdirSync(join(user.data, 'drafts'))).toEqual([]);
  expect(read()).toBe('one23');
});

test("root's files open and save with sudo, and stay off this disk", async ({ launch, user, startServer }) => {
  test.skip(!canTestSudo, 'The real sudo needs root and a mount namespace.');
  const server = await startServer(withSudo());
  user.sshConfig(server.hostBlock('web1'));
  const folder = writeAsRoot(server, { hosts: 'a', shadow: 'hunter' });
  chmodSync(folder, 0o755);
  chmodSync(join(folder, 'shadow'), 0o640);
  chownSync(join(folder, 'shadow'), 0, 42);
  const window = await launch({ args: [`--location=web1:${folder}`] });
  const { tab, text, status, notice, press, saved, keys } = editorOf(window);
  await window.row('hosts').dblclick();
  await expect(status).toContainText('Read-only');
  await keys('End', 'b', 'Control+s');
  await press('Save with sudo');
  await window.submit('Use sudo on web1', { Password: server.account.password }, 'Continue');
  await saved();
  await expect(tab).toHaveText('hosts (root)');
  expect(readFileSync(join(folder, 'hosts'), 'utf8')).toBe('ab');
  expect(statSync(join(folder, 'hosts'))).toMatchObject({ uid: 0, gid: 0, mode: 0o100644 });

  await keys('Control+w');
  await window.row('shadow').dblclick();
  await expect(notice).toContainText('permission is denied');
  await press('Open with sudo');
  await expect(text).toBeFocused();
  await keys('End', '2');
  await expect(status).toContainText('Lost on quit');
  expect(draftsOf(user)).not.toContain('hunter');
  await window.page.reload();
  await expect(text).toHaveText('hunter2');
  await keys('Control+q');
  await window.submit('Quit Yonder?', {}, 'Cancel');
  await press('Save');
  await saved();
  expect(readFileSync(join(folder, 'shadow'), 'utf8')).toBe('hunter2');
  expect(statSync(join(folder, 'shadow'))).toMatchObject({ uid: 0, gid: 42, mode: 0o100640 });
  await expect(window.node('web1')).not.toHaveAttribute('aria-description', /Browsing as root/);
});
