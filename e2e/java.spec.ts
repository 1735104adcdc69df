import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';

const ORDER = '\ufeffpackage shop;\r\n\r\npublic class Order {\r\n    private long id;\r\n}\r\n';
const PROJECT = {
  'shop/src/shop/Order.java': ORDER,
  'shop/src/shop/model/LineItem.java': 'package shop.model;\npublic class LineItem {}\n',
  'shop/.classpath': `<classpath>
  <classpathentry kind="src" path="src"/>
  <classpathentry kind="con" path="org.eclipse.jdt.launching.JRE_CONTAINER/vm/JavaSE-1.7"/>
  <classpathentry kind="lib" path="lib/gone.jar"/>
  <classpathentry kind="output" path="src/bin"/>
</classpath>
`,
  'shop/docs/': '',
};

test('the wizards write an annotation and a field on a host', async ({ launch, web1 }) => {
  web1.write(PROJECT);
  const read = (name: string) => readFileSync(join(web1.home, 'shop/src/shop', name), 'utf8');
  const window = await launch({ args: ['--location=web1:shop/src'] });
  const { page } = window;
  const { keyboard } = page;
  const wizard = window.dialog(/^New (Annotation|Field)$/);
  const labelled = (label: string) => wizard.getByLabel(label, { exact: true });
  const [status, preview] = [labelled('Result'), labelled('Preview')];
  const finish = wizard.getByRole('button', { name: 'Finish' });
  const activeLine = page.locator('.cm-activeLine:visible');

  await window.choose(window.row('shop'), 'New', 'Java Annotation…');
  await expect(labelled('Package')).toHaveValue('shop');
  await expect(labelled('Name')).toBeFocused();
  for (const label of ['private', 'static', 'RUNTIME', 'METHOD']) await expect(labelled(label)).toBeDisabled();
  await keyboard.type('Order');
  await expect(status).toHaveText('The type Order already exists.');
  await expect(finish).toBeDisabled();
  await labelled('Name').fill('');
  await expect(status).toHaveText('Type name is empty.');
  await labelled('Name').fill('audited');
  await expect(status).toHaveClass(/warning/);
  await expect(finish).toBeEnabled();
  await labelled('Name').fill('Audited');
  for (const key of ['Alt+d', 'Alt+r', 'Alt+a']) await keyboard.press(key);
  for (const label of ['RUNTIME', 'METHOD', 'FIELD']) await labelled(label).check();
  await expect(labelled('TYPE_USE')).toBeDisabled();
  await expect(preview).toContainText('@Documented @Retention(RUNTIME) @Target({ FIELD, METHOD })');
  await expectAccessible(page, { within: 'dialog', bothThemes: true });
  const previewed = await preview.locator('pre').textContent();
  await finish.click();
  await expect(page.getByRole('tab', { name: 'Audited.java', selected: true })).toBeVisible();
  await expect(page.locator('.cm-content')).toContainText('public @interface Audited');
  expect(read('Audited.java')).toBe(previewed);

  await page.getByRole('tab').first().click();
  await expect(window.row('Audited.java')).toHaveAttribute('aria-selected', 'true');
  await window.row('Order.java').dblclick();
  await page.getByRole('button', { name: 'File Actions' }).click();
  for (const label of ['New', 'Java Field…']) await window.item(label).click();
  await expect(labelled('Enclosing type')).toHaveValue('shop.Order');
  await keyboard.type('id');
  await expect(status).toHaveText('Order already has a field id.');
  await wizard.getByTitle('Choose the Type').click();
  await keyboard.type('LI');
  await expect(window.dialog('Choose the Type').getByRole('option').first()).toHaveText('LineItemshop.model');
  await expectAccessible(page, { within: 'dialog', bothThemes: true });
  await keyboard.press('Enter');
  await expect(labelled('Type')).toHaveValue('shop.model.LineItem');
  await expect(labelled('Dimensions')).toBeDisabled();
  await labelled('Array').check();
  await window.fill('New Field', { Name: 'm_items', Comment: 'What was bought.' });
  await labelled('final').check();
  await expect(preview).toContainText('private final LineItem[] m_items;');
  await expectAccessible(page, { within: 'dialog', bothThemes: true });
  await wizard.getByRole('button', { name: 'Next' }).click();
  await expect(labelled('Create setter')).toBeDisabled();
  await wizard.getByRole('button', { name: 'Back' }).click();
  await labelled('final').uncheck();
  await wizard.getByRole('button', { name: 'Next' }).click();
  for (const label of ['Create getter', 'Create setter', 'Remove prefix']) await labelled(label).check();
  await labelled('Prefixes').fill('m, m_');
  await expect(preview).toContainText('setItems(LineItem[] items)');
  await expectAccessible(page, { within: 'dialog', bothThemes: true });
  await keyboard.press('Enter');
  await expect(page.locator('.cm-content:visible')).toContainText('getItems');
  await expect(activeLine).toHaveText('    /**');
  expect(read('Order.java')).toBe(
    `\ufeffpackage shop;

import shop.model.LineItem;

public class Order {
    private long id;

    /**
     * What was bought.
     */
    private LineItem[] m_items;

    public LineItem[] getItems() {
        return m_items;
    }

    public void setItems(LineItem[] items) {
        this.m_items = items;
    }
}
`.replaceAll('\n', '\r\n'),
  );

  await page.setViewportSize({ width: 800, height: 600 });
  await page.getByRole('button', { name: 'File Actions' }).click();
  for (const label of ['New', 'Java Annotation…']) await window.item(label).click();
  for (const label of ['@Documented', 'RUNTIME', 'FIELD']) await expect(labelled(label)).toBeChecked();
  await keyboard.type('Secret');
  await labelled('Enclosing type').check();
  await expect(labelled('Package')).toBeDisabled();
  await labelled('private').check();
  await expect(preview).toContainText('Adds to Order.java');
  await expectAccessible(page, { within: 'dialog', bothThemes: true });
  await finish.click();
  await expect(activeLine).toHaveText('    @Documented');
  expect(read('Order.java')).toContain('    private @interface Secret {\r\n\r\n    }\r\n}\r\n');
  expect(readdirSync(join(web1.home, 'shop/src/shop'))).toEqual(['Audited.java', 'Order.java', 'model']);
});

test('bad names are refused, and a classpath is validated', async ({ launch, web1 }) => {
  web1.write(PROJECT);
  const window = await launch({ args: ['--location=web1:shop/src'] });
  const { page } = window;

  await window.choose(window.row('shop'), 'New', 'Folder…');
  await expect((await window.fill('New Folder', { Name: 'my-util' })).getByRole('alert')).toContainText('"-" in it');
  await window.submit('New Folder', {}, 'Cancel');
  await window.choose(window.row('shop'), 'Rename…');
  const warned = await window.fill('Rename Folder', { Name: 'Shop' });
  await expect(warned.getByLabel('Result')).toContainText('lowercase');
  await window.submit('Rename Folder', {}, 'Rename');
  await window.choose(window.row('Shop'), 'New', 'File…');
  const refused = await window.fill('New File', { Name: 'enum.java' });
  await page.keyboard.press('Enter');
  await expect(refused.getByRole('alert')).toContainText('keyword since Java 5');
  expect(existsSync(join(web1.home, 'shop/src/Shop/enum.java'))).toBe(false);
  // The project is on Java 7, where this is no keyword yet.
  await window.submit('New File', { Name: '_.java' }, 'Create');

  await window.goTo(join(web1.home, 'shop'));
  await window.chooseForWindow('Show Hidden Files');
  await window.choose(window.row('.classpath'), 'Validate Classpath');
  await expect(window.messages).toContainText('The classpath has 1 error and 1 warning.');
  const problems = page.getByRole('region', { name: 'Problems' }).getByRole('treeitem');
  await expect(problems).toHaveText([/^\.classpath/, /exclude "bin\/"/, /gone\.jar" does not exist/]);
  if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/classpath.png` });
  await problems.nth(1).dblclick();
  await expect(page.locator('.cm-activeLine')).toContainText('kind="output"');

  // A save with an error stops, unless the user insists.
  const saved = () => readFileSync(join(web1.home, 'shop/.classpath'), 'utf8');
  const question = window.dialog('Save ".classpath" with an Error?');
  const notice = page.getByRole('region', { name: 'Editor' }).getByRole('alert');
  const saveWith = async (output: string) => {
    const text = PROJECT['shop/.classpath'].replace('src/bin', output);
    await page.locator('.cm-content:visible').focus();
    await page.keyboard.press('Control+A');
    await page.keyboard.insertText(text);
    await page.keyboard.press('Control+S');
    return text;
  };
  const broken = await saveWith('src/out');
  await expect(question).toContainText(/Line 5: .*exclude "out\/"/);
  await expectAccessible(page, { within: 'dialog', bothThemes: true });
  await page.keyboard.press('Enter');
  await expect(notice).toContainText(/^Not saved. Line 5: /);
  await expect(page.locator('.cm-activeLine')).toContainText('src/out');
  if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/not-saved.png` });
  expect(saved()).toBe(PROJECT['shop/.classpath']);
  // The answer also holds for the rest of that save.
  web1.write({ 'shop/.classpath': '<classpath/>' });
  await notice.getByRole('button', { name: 'Retry' }).click();
  await question.getByRole('button', { name: 'Save Anyway' }).click();
  await notice.getByRole('button', { name: 'Overwrite' }).click();
  await expect.poll(saved).toBe(broken);
  const valid = await saveWith('bin');
  await expect.poll(saved).toBe(valid);
});

test('the java commands work on a host, and the menu shows only where it applies', async ({ user, web1 }) => {
  web1.write(PROJECT);
  const [order, folder] = ['web1:shop/src/shop/Order.java', 'web1:shop/src/shop'];
  const run = (line: string) => user.run('java', ...line.split(' '));
  const offered = async (location: string) =>
    JSON.stringify(await user.json('menu', location)).match(/(?<="id":"java\.)\w+/g);

  expect(await Promise.all([order, folder, 'web1:shop/docs', 'web1:shop/.classpath'].map(offered))).toEqual([
    ['newAnnotation', 'newField'],
    ['newAnnotation', 'newField'],
    null,
    ['validateClasspath'],
  ]);
  const [newest, old, wrong, tooNew, classpath, dry, ...written] = await Promise.all(
    [
      'check identifier enum --json',
      'check identifier enum --source 1.4',
      'check noun x',
      `annotation ${folder} A --target TYPE_USE`,
      'classpath web1:shop --json',
      `field ${order} a --type int --dimensions 2 --static --dry-run`,
      'annotation web1:shop/src Marker --package a.b --retention runtime --target method,field',
      `field ${order} fName --type String --getter --remove-prefix f`,
      `field ${folder} size --type int --enclosing-type shop.Order --setter-access none`,
    ].map(run),
  );
  expect([newest.status, JSON.parse(newest.stdout).severity, old.stdout]).toEqual([0, 'error', 'ok\n']);
  expect([wrong.status, tooNew.status, tooNew.stderr]).toEqual([2, 1, 'The target TYPE_USE needs Java 8 or later.\n']);
  expect([classpath.status, JSON.parse(classpath.stdout).problems.map(({ line }) => line)]).toEqual([1, [4, 5]]);
  expect(dry.stdout).toBe('private static int[][] a;\n');
  expect(written.map(({ status, stderr }) => `${status}${stderr}`)).toEqual(['0', '0', '0']);
  const read = (path: string) => readFileSync(join(web1.home, 'shop/src', path), 'utf8');
  expect(read('a/b/Marker.java')).toContain(
    '@Retention(RUNTIME)\n@Target({ FIELD, METHOD })\npublic @interface Marker',
  );
  expect(
    read('shop/Order.java')
      .match(/ {4}.* [gs]et\w+|int\[\]/g)
      .sort(),
  ).toEqual(['    public String getName', '    void setSize']);
});
