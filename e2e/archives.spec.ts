import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';

const shell = (cwd: string, script: string) => execFileSync('sh', ['-ec', script], { cwd, encoding: 'utf8' });
const DOT = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==',
  'base64',
);
const SITE = { 'site/dot.png': DOT, 'site/index.txt': 'hello', 'site/lib/big.bin': randomBytes(5_000_000) };

test('an archive on a host is browsed, copied from, extracted and made', async ({ launch, user, web1 }) => {
  web1.write(SITE);
  user.write({ 'Downloads/': '' });
  shell(web1.home, 'zip -qr app.war site; mv site first; echo text > broken.zip');
  const window = await launch({ args: ['--location=web1:'] });
  const { page } = window;

  await window.expand('web1', 'Files', 'My Home', 'app.war', 'site');
  await window.row('broken.zip').dblclick();
  await expect(page.getByText(/damaged, or no zip archive/).first()).toBeVisible();
  await window.goTo('web1:');
  await window.row('app.war').dblclick();
  await window.row('site').dblclick();
  await window.expectRows(['lib', 'dot.png', 'index.txt']);
  await window.row('index.txt').dblclick();
  await expect(page.getByRole('tabpanel')).toContainText(/hello.*Read-only/s);
  await page.getByRole('tab').first().click();
  await window.row('dot.png').dblclick();
  await expect(page.getByRole('tabpanel').locator('footer')).toContainText(/web1:.*app\.war\/site\/dot\.png.*1 × 1/);
  await page.getByRole('tab').first().click();
  await window.row('lib').click({ button: 'right' });
  await expect(window.item('Copy')).toBeVisible();
  for (const label of ['Cut', 'Paste', 'Rename…', 'Delete…', 'Duplicate', 'Permissions…', 'Upload…'])
    await expect(window.item(label)).toHaveCount(0);
  await window.item('Download…').click();
  await window.submit('Download', {}, 'Download');
  await expect(page.getByRole('listitem', { name: 'lib' })).toContainText('Done');
  shell(web1.home, `cmp first/lib/big.bin '${user.home}/Downloads/lib/big.bin'`);

  await window.goTo('web1:');
  await window.row('app.war').click({ button: 'right' });
  await expect(window.item('Extract Here')).toBeVisible();
  await expect(window.item('Open')).toHaveCount(0);
  await window.item('Extract Here').click();
  await expect(page.getByText('Extracted 3 files.')).toBeVisible();
  shell(web1.home, 'diff -r first site');

  await window.choose(window.row('site'), 'Compress…');
  await window.submit('Compress "site"', { Format: 'tar.gz' }, 'Compress');
  await window.row('site.tar.gz').waitFor();
  expect(shell(web1.home, 'tar tzf site.tar.gz')).toBe(
    'site/\nsite/dot.png\nsite/index.txt\nsite/lib/\nsite/lib/big.bin\n',
  );

  user.write({ 'out/site/index.txt': 'mine' });
  await window.choose(window.row('site.tar.gz'), 'Extract To…');
  await window.submit('Extract "site.tar.gz"', { Host: 'Local', Folder: '~/out' }, 'Extract');
  await window.submit('"index.txt" already exists', { 'What to do': 'Skip' }, 'Continue');
  await expect(page.getByText('Extracted 2 files, and skipped 1.')).toBeVisible();
  expect(readFileSync(join(user.home, 'out/site/index.txt'), 'utf8')).toBe('mine');
  await window.choose(window.row('first'), 'Compress…');
  await window.submit('Compress "first"', {}, 'Compress');
  await window.row('first.zip').waitFor();
  expect(shell(web1.home, 'unzip -p first.zip first/index.txt')).toBe('hello');

  shell(web1.home, 'truncate -s 2G hole; tar cSzf huge.tgz hole; rm hole');
  await page.keyboard.press('F5');
  await window.choose(window.row('huge.tgz'), 'Extract Here');
  await expect(page.getByText(/huge\.tgz.*expands/).first()).toBeVisible();
  expect(shell(web1.home, 'ls -A')).not.toContain('hole');
});

test('ls, tree, cat and cp reach into an archive, and copy the archive itself as a file', async ({ user, web1 }) => {
  web1.write(SITE);
  shell(web1.home, 'tar czf a.tgz site');
  expect((await user.run('ls', 'web1:a.tgz')).stdout).toMatch(/^-.* a\.tgz\n$/);
  expect((await user.run('ls', 'web1:a.tgz/')).stdout).toMatch(/^d.* site\/\n$/);
  expect((await user.run('cat', 'web1:a.tgz/site/index.txt')).stdout).toBe('hello');
  expect(await user.run('cp', '-r', 'web1:a.tgz/site', 'web1:a.tgz', user.home)).toMatchObject({ status: 0 });
  shell(web1.home, `diff -r site '${user.home}/site'; cmp a.tgz '${user.home}/a.tgz'`);
  expect(await user.json('tree', 'web1/Files/My Home/a.tgz')).toMatchObject([{ label: 'site', hasChildren: true }]);
  expect(await user.run('cp', '-r', 'web1:a.tgz/', 'all')).toMatchObject({ status: 0 });
  shell(web1.home, `diff -r site '${user.home}/all/site'; tar cf one.tar -C site index.txt`);
  expect(await user.run('cp', '-r', 'web1:one.tar/.', 'a.tgz')).toMatchObject({ status: 1 });
  shell(web1.home, `cmp a.tgz '${user.home}/a.tgz'`);
  expect((await user.run('rm', 'web1:a.tgz/site/index.txt')).stderr).toContain('extract it first');
});
