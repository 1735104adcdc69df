import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { User } from './support/user';

test('a new plug-in is published to a host, installed from there, run, updated and removed', async ({
  launch,
  user,
  web1,
}, info) => {
  const author = new User().sshConfig(web1.hostBlock('web1')).write({ 'notes/plugin.json': '{"category":"Writing"}' });
  const edit = (name: string, from: string, to: string) =>
    author.write({ [name]: readFileSync(join(author.home, name), 'utf8').replace(from, to) });
  const publish = () => author.json('plugin', 'publish', 'sizes', '--to', 'web1:site/plugins', '--category', 'Files');
  await author.json('plugin', 'new', 'sizes', '--name', 'Sizes');
  await publish();
  await author.json('plugin', 'publish', 'notes', '--to', 'web1:site/plugins');

  const window = await launch({ as: user.write({ 'a.txt': 'abc' }) });
  const { page } = window;
  const card = (name: string) => page.getByRole('region', { name, exact: true });
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await window.expand('Local', 'My Home');
  await window.chooseForWindow('Plug-ins');
  await button('Available').click();
  await button('Add Repository…').click();
  await expect(await window.fill('Add Repository', { Location: 'web1:site' }, 'Add')).toContainText(
    'is no plug-in repository',
  );
  await window.submit('Add Repository', { Location: 'web1:site/plugins' }, 'Add');
  await expect(card('notes')).toBeVisible();
  await page.screenshot({ path: info.outputPath('available.png') });
  await page.getByLabel('Category').selectOption('Files');
  await expect(card('notes')).toBeHidden();

  await button('Install…').click();
  await expect(window.dialog('Install "Sizes"?')).toContainText(/runs with your rights.*Show Size/s);
  await page.screenshot({ path: info.outputPath('question.png') });
  await page.keyboard.press('Escape');
  await expect.poll(() => readdirSync(join(user.data, 'plugins'))).toEqual([]);
  await button('Install…').press('Enter');
  await window.dialog('Install "Sizes"?').getByRole('button', { name: 'Install' }).press('Enter');
  await expect(card('Sizes')).toContainText('0.1.0 installed');
  await window.choose(window.node('a.txt'), 'Show Size');
  await expect(window.messages).toContainText('a.txt: 3 bytes');

  edit('sizes/plugin.json', '0.1.0', '0.2.0');
  edit('sizes/index.js', "'byte'", "'octet'");
  await publish();
  await button('Check for Updates').click();
  await button('Update…').click();
  await expect(window.dialog('Update "Sizes"?')).toContainText('0.2.0, in place of 0.1.0');
  await window.submit('Update "Sizes"?', {}, 'Update');
  await expect(card('Sizes')).toContainText('0.2.0 installed');
  await window.choose(window.node('a.txt'), 'Show Size');
  await expect(window.messages).toContainText('a.txt: 3 octets');

  await button('Remove Repository').click();
  await expect(card('Sizes')).toBeHidden();
  await button('Installed').click();
  await card('Sizes').getByRole('button', { name: 'Remove…' }).click();
  await window.submit('Remove "Sizes"?', {}, 'Remove');
  await expect(card('Sizes')).toBeHidden();
  await window.node('a.txt').click({ button: 'right' });
  await expect(page.getByRole('menu')).toBeVisible();
  await expect(window.item('Show Size')).toBeHidden();
  await page.keyboard.press('Escape');
  await expect.poll(() => readdirSync(join(user.data, 'plugins'))).toEqual([]);

  await button('Install from File…').click();
  await window.submit('Install from Archive or Folder', { 'Archive or folder': join(author.home, 'notes') }, 'Next');
  await window.submit('Install "notes"?', {}, 'Install');
  await expect(card('notes')).toContainText('Ready');
});
