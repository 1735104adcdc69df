import { readdirSync } from 'node:fs';
import { PRODUCT, sampleSite } from '../plugins/publisher/testing/samples';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';

const DIALOG = 'Publish to a p2 Repository';

test('a site and a product are published to a host, and their units browsed', async ({ launch, user, web1 }) => {
  web1.write({ 'all/compositeContent.xml': '<repository/>' });
  user.write({ ...(await sampleSite('site')), 'site/acme.product': PRODUCT });
  const stored = (folder = '') => readdirSync(`${web1.home}/www/${folder}`).sort();
  const window = await launch();
  const { page } = window;
  const checkAccess = () => expectAccessible(page, { within: 'dialog' });

  await window.expand('Local', 'Files', 'My Home', 'site');
  await window.choose(window.node('Local', 'site.xml'), 'Publish…');
  const dialog = await window.fill(DIALOG, { Host: 'web1', Repository: 'all', Name: 'Acme' }, 'Publish');
  await expect(dialog.getByRole('status', { name: 'Result' })).toContainText('is a composite repository');
  await expect(dialog.getByRole('region', { name: 'Preview' })).toContainText('1 category, 1 feature, 2 bundles');
  await checkAccess();
  await dialog.getByLabel('Compress the index').check();
  await window.submit(DIALOG, { Repository: 'www' }, 'Publish');
  await expect(window.messages).toContainText(`Published 5 units and 3 artifacts to web1:${web1.home}/www.`);
  await window.expectRows(['features', 'plugins', 'artifacts.jar', 'content.jar']);

  await window.choose(window.node('Local', 'acme.product'), 'Publish…');
  await expect((await window.fill(DIALOG, { Platforms: 'linux' })).getByRole('alert')).toContainText('ws.os.arch');
  await expect(dialog.getByLabel('Repository', { exact: true })).toHaveValue('www');
  await checkAccess();
  await window.submit(DIALOG, { Platforms: 'gtk.linux.x86_64' }, 'Publish');
  await expect(window.messages).toContainText('which now has 13 units');

  await window.choose(window.row('content.jar'), 'Browse Units…');
  const units = window.dialog('Units of Acme');
  await expect(units.getByRole('listitem')).toHaveCount(13);
  await window.fill('Units of Acme', { Find: 'acme.core.api', In: 'What they require' });
  await expect(units.getByRole('listitem')).toHaveText([/^acme\.ui/]);
  await units.locator('summary').press('Enter');
  await expect(units.getByText('java.package acme.core.api [1.0.0,2.0.0)')).toBeVisible();
  await checkAccess();
  await window.submit('Units of Acme', {}, 'Open XML');
  await expect(page.locator('.cm-activeLine')).toContainText("<unit id='acme.ui'");

  // Another publisher's lock holds this run up, with its files uploaded.
  web1.write({ 'www/.yonder-publish.lock/other/': '' });
  user.write(await sampleSite('site', '2.0.0'));
  await window.choose(window.node('Local', 'site'), 'Publish…');
  await dialog.getByLabel('Keep what is there').uncheck();
  await window.submit(DIALOG, {}, 'Publish');
  await window.submit('Replace the repository?', {}, 'Replace');
  await expect(page.getByText('Writing the index')).toBeVisible();
  await page.getByRole('button', { name: /^Cancel/ }).click();
  await expect.poll(stored).toEqual(['.yonder-publish.lock', 'artifacts.jar', 'content.jar', 'features', 'plugins']);
  expect(stored('plugins')).toEqual(['acme.core_1.0.0.jar', 'acme.ui_1.0.0.jar']);
  expect(await user.json('p2', 'ls', 'web1:www')).toHaveLength(13);
});
