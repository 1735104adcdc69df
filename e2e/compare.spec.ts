import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';

const script = Array.from({ length: 600 }, (_, index) => `export const value${index} = 'text';\n`).join('');

test('files are compared on one host and across two', async ({ launch, user, startServer }) => {
  const [one, two] = [await startServer(), await startServer()];
  const big = Buffer.alloc(9_000_000, 'a line\n');
  one.write({
    'app.js': script,
    'dos.txt': Buffer.from('café\r\n', 'latin1'),
    'unix.txt': 'café\n',
    'a.bin': Buffer.of(0, 0, 2, 3),
    'b.bin': Buffer.of(0, 0, 9, 3),
    'big.log': big,
    'bigger.log': Buffer.concat([big, Buffer.from('x')]),
  });
  two.write({ 'app.js': script.replace(/(value(?:20|300|590) = )'text'/g, '$142') });
  user.sshConfig(one.hostBlock('web1'), two.hostBlock('web2'));
  const window = await launch({ args: ['--location=web1:'] });
  const { page } = window;
  const view = page.getByRole('group', { name: 'Comparison' });
  const status = view.getByRole('status');
  const compare = async (left: string, right: string) => {
    await page.keyboard.press('Control+W');
    await window.row(left).click();
    await window.row(right).click({ modifiers: ['Control'] });
    await window.choose(window.row(right), 'Compare', 'Compare Both');
  };

  await window.choose(window.row('app.js'), 'Compare', 'Compare With…');
  const dialog = window.dialog('Compare With');
  await expect(dialog.getByLabel('File', { exact: true })).toHaveValue(`${one.home}/app.js`);
  await window.fill('Compare With', { Host: 'web1' }, 'Compare');
  await expect(dialog).toContainText('the same file');
  await window.submit('Compare With', { Host: 'web2', File: '~/app.js' }, 'Compare');
  await expect(status).toHaveText('3 differences');
  await expect(view.getByText('17 unchanged lines')).toHaveCount(2);
  await expect(view.locator('.cm-line span').getByText('export').first()).toBeVisible();
  await page.keyboard.press('Shift+F7');
  await expect(status).toHaveText('3 of 3 differences');
  await view.getByRole('button', { name: 'Next Difference' }).click();
  await expect(status).toHaveText('1 of 3 differences');
  await expectAccessible(page, { within: '.compare', bothThemes: true });
  await view.getByRole('button', { name: 'Collapse Unchanged Lines' }).click();
  await expect(view.getByText('unchanged lines')).toHaveCount(0);
  await page.keyboard.press('F7');
  await expect(view.getByText('value300 = 42')).toBeInViewport();
  await view.getByRole('button', { name: 'Swap Sides' }).click();
  await expect(view.getByRole('textbox').first()).toHaveAccessibleName(/^web2:/);
  two.write({ 'app.js': script });
  await page.keyboard.press('F5');
  await expect(status).toHaveText('The files are identical.');

  await page.keyboard.press('Control+W');
  await window.choose(window.row('dos.txt'), 'Compare', 'Select for Compare');
  await window.choose(window.row('dos.txt'), 'Rename…');
  await window.submit('Rename', { Name: 'renamed.txt' }, 'Rename');
  await window.choose(window.row('unix.txt'), 'Compare', 'Compare with Selected');
  await expect(status).toHaveText('They differ only in encoding and line endings.');
  await compare('a.bin', 'b.bin');
  await expect(status).toContainText('The files differ, first at byte 3.');
  await compare('big.log', 'bigger.log');
  await expect(status).toContainText('first at byte 9,000,001. Text over 8');
});
