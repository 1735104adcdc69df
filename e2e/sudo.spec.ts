import { canTestSudo, withSudo, writeAsRoot } from './hosts/sudo';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';

test.skip(!canTestSudo, 'The real sudo needs root and a mount namespace.');

test('a denied folder is read as root, which is marked until it is switched off', async ({
  launch,
  user,
  startServer,
}) => {
  const server = await startServer(withSudo());
  const vault = writeAsRoot(server, { 'keys/site.pem': 'key', 'app.conf': 'port = 80\n' });
  user.sshConfig(server.hostBlock('web1'));
  const window = await launch();
  const { page } = window;
  const marks = page.getByTitle('Browsing as root');
  await (await window.expand('web1', 'Files', 'My Home')).click();
  await window.goTo(vault);
  await expect(page.getByText(/permission is denied/)).toBeVisible();
  await expect(marks).toHaveCount(0);

  await page.getByRole('button', { name: 'Browse as Root' }).click();
  await window.fill('Use sudo on web1', { Password: 'a guess' }, 'Continue');
  await expect(window.dialog('Use sudo on web1')).toContainText('did not accept');
  await expectAccessible(window.page, { within: 'dialog' });
  await window.submit('Use sudo on web1', { Password: server.account.password }, 'Continue');
  await expect(marks).toHaveText(['root', 'root', 'root on web1']);
  await window.expectRows(['keys', 'app.conf']);
  await expect(window.properties).toContainText(/Writable\s*Yes/);
  await expect(window.node('web1')).toHaveAttribute('aria-description', /Browsing as root/);
  await expectAccessible(page);

  await window.choose(window.node('web1'), 'Stop Browsing as Root');
  await expect(marks).toHaveCount(0);
  await expect(page.getByText(/permission is denied/)).toBeVisible();
  await window.expectRows([]);
  await window.choose(window.node('web1'), 'Browse as Root');
  await expect(marks).toHaveCount(3);
  await window.choose(window.node('web1'), 'Stop Browsing as Root');
  await expect(marks).toHaveCount(0);

  await window.choose(window.node('web1'), 'Edit Connection…');
  await window.dialog('Edit Connection').getByLabel('More options').check();
  await window.dialog('Edit Connection').getByLabel('Always browse as root').check();
  await window.submit('Edit Connection', {}, 'Save');
  await window.goTo(vault);
  await window.expectRows(['keys', 'app.conf']);
  await expect(marks).toHaveCount(3);
  // The command follows the saved option, and has nobody to ask.
  expect((await user.run('ls', `web1:${vault}`)).stderr).toContain('Use sudo on web1');
  // A build is the user's own work, and needs no sudo.
  server.write({ 'app/yonder-build.json': '{"version": 1, "output": "out", "steps": {"compile": "touch out/a"}}' });
  expect(await user.run('build', 'web1:app')).toMatchObject({ status: 0, stderr: '' });
});
