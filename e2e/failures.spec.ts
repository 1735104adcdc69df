import { chmodSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateKey } from './hosts/sshd';
import { expect, test } from './support/fixtures';
import type { Window } from './support/window';

const failure = (window: Window) => window.tree.locator('.note.error');
const retry = (window: Window) => window.tree.getByRole('button', { name: 'Retry' }).click();

test('a refused port', async ({ launch, web1 }) => {
  web1.write({ found: '' });
  await web1.stop();
  const window = await launch();
  await window.expand('web1', 'Files', 'My Home');
  await expect(failure(window)).toContainText('refused');
  await expect(failure(window)).toContainText(String(web1.port));
  await web1.listen();
  await retry(window);
  await window.expectChildren(['web1', 'My Home'], ['found']);
});

test('a wrong password', async ({ launch, user, web1 }) => {
  web1.write({ found: '' });
  user.sshConfig(`${web1.hostBlock('web1')}  PubkeyAuthentication no\n  NumberOfPasswordPrompts 1`);
  const window = await launch();
  await window.expand('web1', 'Files', 'My Home');
  await window.submit('Log in to web1', { Password: 'wrong' }, 'Log In');
  await expect(failure(window)).toContainText(/password/i);
  await retry(window);
  await window.submit('Log in to web1', { Password: web1.account.password }, 'Log In');
  await window.expectChildren(['web1', 'My Home'], ['found']);
});

test('a changed host key', async ({ launch, user, web1 }) => {
  web1.write({ found: '' });
  copyFileSync(web1.knownHosts, join(user.home, 'right'));
  const other = readFileSync(`${generateKey(join(user.home, 'other'))}.pub`, 'utf8');
  writeFileSync(web1.knownHosts, `# hosts\nyonder-test-${web1.port} ${other}`);
  const window = await launch();
  await window.expand('web1', 'Files', 'My Home');
  await expect(failure(window)).toContainText(/changed.*SHA256:.*SHA256:/);
  await expect(failure(window)).toContainText(web1.knownHosts);
  expect(web1.log).not.toContain('Accepted');
  await expect(window.page.getByRole('dialog')).toHaveCount(0);
  copyFileSync(join(user.home, 'right'), web1.knownHosts);
  await retry(window);
  await window.expectChildren(['web1', 'My Home'], ['found']);
});

test('an unreadable folder, retried by keyboard', async ({ launch, web1 }) => {
  web1.write({ 'locked/found': '' });
  chmodSync(join(web1.home, 'locked'), 0);
  const window = await launch();
  await window.expand('web1', 'Files', 'My Home', 'locked');
  await expect(failure(window)).toContainText(/locked.*permission/i);
  chmodSync(join(web1.home, 'locked'), 0o755);
  await window.node('web1', 'locked').click({ modifiers: ['Control'] });
  await window.page.keyboard.press('ArrowDown');
  await window.page.keyboard.press('Enter');
  await window.expectChildren(['web1', 'locked'], ['found']);
});

test('a server killed in the middle of a listing', async ({ launch, user, web1, linkTo }) => {
  web1.write(Object.fromEntries(Array.from({ length: 4000 }, (_, n) => [`big/f${n}`, ''])));
  const link = await linkTo(web1);
  user.sshConfig(`${web1.hostBlock('web1', link.port)}  PubkeyAuthentication yes`);
  const window = await launch();
  await window.expand('web1', 'Files', 'My Home');
  await window.expectChildren(['web1', 'My Home'], ['big']);
  link.budget = 150_000;
  await window.expand('web1', 'big');
  await expect(window.node('web1', 'big').locator('xpath=following-sibling::*[1]')).toHaveAttribute(
    'aria-label',
    /^f\d+$/,
  );
  await expect(window.node('web1', 'big')).toHaveAttribute('aria-busy', 'true');
  await web1.stop();
  link.cut();
  await expect(failure(window)).toContainText(/web1|link|connection/);
  await expect(window.node('web1')).toHaveAttribute('aria-description', /Reconnecting/);

  // Only Retry can log in from here on: the quiet attempts may ask for no password.
  writeFileSync(web1.authorizedKeys, '');
  await web1.listen();
  await expect(window.node('web1')).toHaveAttribute('aria-description', /failed/, { timeout: 40_000 });
  await retry(window);
  await window.submit('Log in to web1', { Password: web1.account.password }, 'Log In');
  await expect(window.node('web1', 'f0')).toHaveAttribute('aria-setsize', '4000');
  await expect(failure(window)).toBeHidden();
});

test('a damaged store is named in the window, and the rest works', async ({ launch, user }) => {
  writeFileSync(join(user.data, 'store.json'), '{"version": 1, "profi');
  const window = await launch();
  await window.page.getByRole('button', { name: '1 problem' }).click();
  await expect(window.page.getByRole('tabpanel', { name: 'Problems' })).toContainText('store.json');
  await window.expectChildren(['Local', 'Files'], ['My Home', 'Root']);
});
