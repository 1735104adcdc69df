import { chmodSync, existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';

const REVIEW = 'Review Generated Files';
const SITE = `listen \${$stage}:\${@port};
<c:userRegion>
# begin yours
<c:initialCode>
# none
</c:initialCode>
# end yours
</c:userRegion>
`;
const TEMPLATES = {
  'nginx/templates/main.jet': `<c:iterate select="sites">
  <ws:file path="conf/{@name}.conf" template="templates/site.jet"/>
</c:iterate>`,
  'nginx/templates/site.jet': SITE,
};
const model = (port: number, more = '') => `sites:\n- {name: shop, port: ${port}}\n- {name: blog, port: 81}\n${more}`;

test('a model is rendered on a host after its diffs are shown', async ({ launch, user, web1 }) => {
  user.write(TEMPLATES);
  web1.write({ 'app/sites.yaml': model(80) });
  const at = (name: string) => join(web1.home, `app/conf/${name}.conf`);
  const window = await launch();
  const { page } = window;
  const review = window.dialog(REVIEW);
  const check = () => expectAccessible(page, { within: 'dialog' });
  const previewAgain = async () => {
    await window.choose(window.node('web1', 'sites.yaml'), 'Generate…');
    await window
      .dialog(/^Generate$/)
      .getByLabel('Templates', { exact: true })
      .press('Enter');
  };

  await window.expand('web1', 'Files', 'My Home', 'app');
  await window.choose(window.node('web1', 'sites.yaml'), 'Generate…');
  const typed = { 'Templates host': 'Local', Templates: 'none', Variables: 'stage=live' };
  const inputs = await window.fill(/^Generate$/, typed, 'Preview');
  await expect(inputs.getByRole('status', { name: 'Result' })).toContainText('none');
  await check();
  await window.submit(/^Generate$/, { Templates: 'nginx' }, 'Preview');
  await expect(review.locator('ins')).toHaveText([/^\+listen live:80;/, /^\+listen live:81;/]);
  expect(existsSync(join(web1.home, 'app/conf'))).toBe(false);
  await window.submit(REVIEW, {}, 'Write');
  await expect(window.messages).toContainText(`Wrote 2 files to web1:${web1.home}/app.`);

  // The choices are remembered, the user's text stays, and an edit after the preview is not overwritten.
  const mine = readFileSync(at('shop'), 'utf8').replace('# none', 'gzip on;');
  const { ino, mtimeMs } = statSync(at('blog'));
  web1.write({ 'app/sites.yaml': model(8080, '- {name: wiki, port: 82}'), 'app/conf/shop.conf': mine });
  await previewAgain();
  await expect(review).toContainText('1 new, 1 changed, 1 unchanged');
  await expect(review.locator('del')).toHaveText(['-listen live:80;']);
  await check();
  web1.write({ 'app/conf/shop.conf': mine.replace('on;', 'off;') });
  await window.fill(REVIEW, {}, 'Write');
  await expect(review.getByRole('status', { name: 'Result' })).toContainText('has changed since this preview');
  await page.keyboard.press('Escape');
  expect(existsSync(at('wiki'))).toBe(false);
  await previewAgain();
  await expect(review).toContainText('gzip off;');
  await page.keyboard.press('Enter');
  await expect
    .poll(() => readFileSync(at('shop'), 'utf8'))
    .toBe('listen live:8080;\n# begin yours\ngzip off;\n# end yours\n');
  await expect.poll(() => existsSync(at('wiki'))).toBe(true);
  expect(statSync(at('blog'))).toMatchObject({ ino, mtimeMs });
  await previewAgain();
  await expect(window.messages).toContainText('Nothing to write: 3 unchanged.');

  // From the transformation's side, with an error in a template.
  user.write({ 'nginx/templates/site.jet': '# site\nroot ${@root};\n' });
  await window.expand('Local', 'Files', 'My Home');
  await window.choose(window.node('Local', 'nginx'), 'Generate…');
  await expect(inputs.getByLabel('Templates', { exact: true })).toHaveValue(/\/nginx$/);
  await window.submit(
    /^Generate$/,
    { 'Model host': 'web1', Model: 'app/sites.yaml', 'Target host': 'web1' },
    'Preview',
  );
  await expect(window.messages).toContainText('Nothing was written. site.jet:2:6');
  const problem = page.getByRole('region', { name: 'Problems' }).getByRole('treeitem').last();
  await expect(problem).toContainText('line 2:6');
  await problem.click();
  await expect(page.locator('.cm-activeLine')).toHaveText('root ${@root};');

  web1.write({ 'app/sites.yaml': model(80, '- {name: wiki, root: /srv}') });
  await window.choose(window.node('Local', 'nginx'), 'Generate…');
  await window.submit(/^Generate$/, {}, 'Preview');
  await expect(review).toContainText('1 changed, 2 left out for errors');
  await expect(review).toContainText('site.jet:2:6');
  await window.submit(REVIEW, {}, 'Write the Rest');
  await expect.poll(() => readFileSync(at('wiki'), 'utf8')).toBe('# site\nroot /srv;\n');
  expect(readFileSync(at('shop'), 'utf8')).toContain('gzip off;');

  // A part of a transformation stands for the whole, and a failed write names what was written.
  user.write({ 'nginx/templates/site.jet': 'new' });
  chmodSync(at('blog'), 0o444);
  await window.expand('Local', 'nginx');
  await window.choose(window.node('Local', 'templates'), 'Generate…');
  await expect(inputs.getByLabel('Templates', { exact: true })).toHaveValue(/\/nginx$/);
  const onHost = { 'Model host': 'web1', Model: 'app/sites.yaml', 'Target host': 'web1' };
  await window.submit(/^Generate$/, onHost, 'Preview');
  await window.submit(REVIEW, {}, 'Write');
  await expect(window.messages).toContainText(/Wrote 2 of 3 files.*blog.conf": permission is denied/);
  const account = page.getByRole('tabpanel', { name: 'Generated Files' });
  await expect(account).toContainText(/Written: .*shop.conf.*Written: .*wiki.conf.*Not written: .*blog.conf/s);
});

test('only a transformation among folders has Generate, and no menu waits for a link', async ({
  launch,
  user,
  web1,
  linkTo,
}) => {
  const link = await linkTo(web1);
  user.sshConfig(web1.hostBlock('far', link.port));
  web1.write({ 'app/nginx/templates/main.jet': '', 'app/plain/': '', 'app/unseen/': '' });
  const window = await launch({ args: ['--location=far:app'] });
  const { page } = window;
  const openMenu = async (name: string) => {
    await window.row(name).click({ button: 'right' });
    await expect(page.getByRole('menu')).toHaveCSS('opacity', '1');
  };
  // On a busy machine an answer may be late, and then serves the next menu.
  const inPopup = (name: string) =>
    expect.poll(async () => {
      await openMenu(name);
      if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/menu-${name}.png` });
      const count = await window.item('Generate…').count();
      await page.keyboard.press('Escape');
      return count;
    });
  const inMenuBar = () =>
    expect.poll(() =>
      window.inMain(({ Menu }) =>
        Menu.getApplicationMenu()
          ?.items.find(({ label }) => label.replace('&', '') === 'Selection')
          ?.submenu?.items.some(({ label }) => label === 'Generate…'),
      ),
    );

  await window.row('nginx').click();
  await inMenuBar().toBe(true);
  await window.row('plain').click();
  await inMenuBar().toBe(false);
  await inPopup('nginx').toBe(1);
  await inPopup('plain').toBe(0);
  await page.keyboard.press('Control+Shift+P');
  await expect(page.getByRole('option', { name: 'Rename…' })).toBeVisible();
  await expect(page.getByRole('option', { name: 'Generate…' })).toHaveCount(0);
  await page.keyboard.press('Escape');

  // The link stalls: what is not known hides nothing.
  link.budget = 0;
  await openMenu('unseen');
  await expect(window.item('Generate…')).toBeVisible();
  link.cut();
});

test('the command renders a model of a host, and the menu shows only where it applies', async ({ user, web1 }) => {
  const java = '<java:format>class A{int p=${sites/@port};}</java:format>';
  user.write({ ...TEMPLATES, 'a.jet': java, 'own/plugin.xml': '', 'own/templates/': '', 'site/templates/': '' });
  web1.write({ 'app/sites.yaml': model(80), 'app/notes.txt': '' });
  expect((await user.json('generate', 'a.jet', 'web1:app/sites.yaml')).text).toBe('class A {\n\n\tint p = 80;\n}\n');
  await user.json('generate', 'nginx', 'web1:app/sites.yaml', '--out', 'web1:etc', '--var', 'stage=test');
  expect(readFileSync(join(web1.home, 'etc/conf/blog.conf'), 'utf8')).toContain('listen test:81;');
  const isOffered = async (location: string) =>
    JSON.stringify(await user.json('menu', location)).includes('generate.run');
  const offered = ['a.jet', 'nginx', 'own/templates'];
  const others = ['web1:app/notes.txt', 'web1:app', 'site/templates'];
  const found = await Promise.all([...offered, ...others].map(isOffered));
  expect(found).toEqual([...offered.map(() => true), ...others.map(() => false)]);
  const [refused] = await Promise.all([
    user.run('run', 'generate.run', 'web1:app'),
    user.json(
      'run',
      'generate.run',
      'nginx',
      ...['modelHost=web1', 'model=app/sites.yaml', 'targetHost=web1', 'variables=stage=run'].flatMap((one) => [
        '--set',
        one,
      ]),
      '--yes',
    ),
  ]);
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining('"app" contains none of')]);
  expect(readFileSync(join(web1.home, 'app/conf/blog.conf'), 'utf8')).toContain('listen run:81;');
});
