import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SFTP_SERVER } from './hosts/sshd';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';

test('a pool is searched on two hosts, one without a shell, and replaced after a preview', async ({
  launch,
  user,
  startServer,
}) => {
  const [one, two] = [await startServer(), await startServer({ config: [`ForceCommand ${SFTP_SERVER}`] })];
  one.write({
    'etc/app10.conf': 'host = old-db\n',
    'etc/app2.conf': '# é😀 OLD-DB\r\nhost = old-db\r\nspare = old-dbs\r\n',
    'etc/notes.txt': 'old-db is not in the filter\n',
    'big/many.txt': 'needle\n'.repeat(5000),
  });
  two.write({ 'etc/site.conf': 'url = old-db:5432 # <b>\n', 'etc/worker.conf': 'queue = old-db\n' });
  const signalTwo = (signal: string) => two.sessions().map((id) => process.kill(id, signal));
  user.sshConfig(one.hostBlock('web1'), two.hostBlock('web2'), 'Host web3\n  HostName 127.0.0.1\n  ProxyCommand false');
  await user.json('pool', 'add', 'Ops', '--subsystem', 'Files');
  await user.json('pool', 'use', 'Ops', 'web1', 'web2', 'web3');
  await user.json('filter', 'add', 'web1/Files', 'Configs', '~/etc/*.conf', '--pool', 'Ops');
  const window = await launch();
  const { page } = window;
  const view = page.getByRole('tabpanel', { name: 'Search' });
  const [field, summary, rows] = [view.getByLabel('Search for'), view.getByRole('status'), view.getByRole('treeitem')];
  const row = (text: string) => rows.filter({ hasText: text });
  const scope = view.getByRole('list', { name: 'Where to look' });

  await window.expand('web1', 'Files');
  await window.choose(window.node('web1', 'Configs'), 'Search…');
  await expect(scope).toHaveText('Configs on web1');
  await expect(field).toBeFocused();
  await page.keyboard.type('old-db\n');
  await expect(summary).toHaveText('4 matches in 2 files.');
  await view.getByLabel('Change where to look').selectOption({ label: 'Ops on 3 hosts' });
  await expect(summary).toHaveText('6 matches in 4 files on 2 hosts.');
  await expect(view.getByRole('alert')).toContainText('web3: ');
  await expect(rows.locator('.label:not(.code)')).toHaveText([
    'web1',
    'app2.conf',
    'app10.conf',
    'web2',
    'site.conf',
    'worker.conf',
    'web3',
  ]);
  await expect(row('5432')).toHaveText('1url = old-db:5432 # <b>');
  await expect(row('😀').locator('mark')).toHaveText('OLD-DB');
  await expectAccessible(page);

  const selected = () => page.evaluate('String(getSelection())');
  await field.focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByRole('tab', { selected: true })).toHaveText('app2.conf');
  await expect.poll(selected).toBe('OLD-DB');
  await page.keyboard.press('F4');
  await expect.poll(selected).toBe('old-db');
  await page.keyboard.press('Control+Shift+F');
  await expect(scope).toHaveText('Ops on 3 hosts');
  await row('queue').click();
  await expect(page.getByRole('tab', { selected: true })).toHaveText('worker.conf');
  await page.getByRole('tab', { name: 'Search' }).click();

  await field.press('Alt+c');
  await expect(summary).toHaveText('5 matches in 4 files on 2 hosts.');
  await view.getByRole('button', { name: 'Whole Word' }).click();
  await expect(summary).toHaveText('4 matches in 4 files on 2 hosts.');
  await view.getByLabel('File names').fill('s*, w*');
  await page.keyboard.press('Enter');
  await expect(summary).toHaveText('2 matches in 2 files.');
  await view.getByLabel('File names').fill('');
  await field.fill('old-(db');
  await field.press('Alt+r');
  await expect(field).toHaveAttribute('aria-invalid', 'true');
  await field.fill('old-(dbs?)');
  signalTwo('SIGSTOP');
  await field.press('Enter');
  await expect(summary).toHaveText('Searching… 3 matches in 2 files');
  await view.getByRole('button', { name: 'Stop' }).click();
  await expect(summary).toHaveText('Stopped with 3 matches in 2 files.');
  signalTwo('SIGCONT');
  await field.press('Enter');
  await expect(summary).toHaveText('5 matches in 4 files on 2 hosts.');

  await view.getByRole('button', { name: 'Replace', exact: true }).click();
  await view.getByLabel('Replace with').fill('new-$1');
  await page.keyboard.press('Enter');
  await expect(summary).toHaveText('5 matches in 4 files on 2 hosts will be replaced.');
  await expect(row('spare').locator('del, ins')).toHaveText(['old-dbs', 'new-dbs']);
  await row('spare').locator('.tick').click();
  await expect(row('app2.conf')).toHaveAttribute('aria-checked', 'mixed');
  for (const key of ['ArrowDown', 'Space']) await page.keyboard.press(key);
  await expect(row('app10.conf')).toHaveAttribute('aria-checked', 'false');
  await expectAccessible(page);
  two.write({ 'etc/worker.conf': 'queue = old-db # changed\n' });
  await view.getByRole('button', { name: 'Replace…' }).click();
  await window.submit('Replace 3 matches in 3 files on 2 hosts?', {}, 'Replace');
  await expect(summary).toHaveText('Replaced 2 matches in 2 files. Skipped 1 file.');
  await expect(row('worker.conf')).toContainText('changed');
  const read = (home: string, name: string) => readFileSync(join(home, 'etc', name), 'utf8');
  expect(read(one.home, 'app2.conf')).toBe('# é😀 OLD-DB\r\nhost = new-db\r\nspare = old-dbs\r\n');
  expect(read(one.home, 'app10.conf')).toBe('host = old-db\n');
  expect(read(two.home, 'site.conf')).toBe('url = new-db:5432 # <b>\n');
  expect(read(two.home, 'worker.conf')).toBe('queue = old-db # changed\n');

  await window.node('web1').click();
  await window.node('web2').click({ modifiers: ['Control'] });
  await window.choose(window.node('web2'), 'Search…');
  await expect(scope.getByRole('listitem')).toHaveText(['web1', 'web2']);
  await page.keyboard.type('needle\n');
  await expect(summary).toHaveText('5,000 matches in 1 file.');
  for (const key of ['ArrowDown', 'End']) await page.keyboard.press(key);
  await expect(row('5000needle')).toBeInViewport();
  expect(await rows.count()).toBeLessThan(100);
});

test('Go to File, the palette and `find` take prefixes, wildcards and camel case', async ({
  launch,
  user,
  startServer,
}) => {
  const [one, two] = [await startServer(), await startServer({ config: [`ForceCommand ${SFTP_SERVER}`] })];
  const files = {
    'src/lang/NullPointerException.java': 'one\ntwo\nthree\n',
    'src/NewPerfData.java': '',
    'src/a.txt': '',
    'src/.old/a.txt.bak': '',
    'notes.txt': '',
  };
  one.write(files);
  two.write(files);
  user.sshConfig(one.hostBlock('web1'), two.hostBlock('web2'));
  const name = 'NullPointerException.java';
  expect(await user.json('find', 'NPE', 'web1:src')).toEqual([{ name, path: `${one.home}/src/lang/${name}` }]);
  expect(await user.labels('find', '*.txt', 'web2:src')).toEqual(['a.txt.bak', 'a.txt']);
  expect(await user.json('find', 'Pointer', `${one.home}/src`)).toEqual([]);
  expect(await user.run('find', 'a', 'web1:gone')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('gone'),
  });

  const window = await launch({ args: ['--location=web1:src'] });
  const { page } = window;
  const dialog = window.dialog('Go to File');
  const [field, options] = [dialog.getByLabel('File name'), dialog.getByRole('listbox').getByRole('option')];
  await window.row('a.txt').click();
  await page.keyboard.press('Control+P');
  await expect(dialog.getByRole('list')).toHaveText(`web1:${one.home}/src`);
  await expect(dialog.getByRole('status')).toHaveText('4 files');
  for (const [typed, names] of Object.entries({
    NP: ['NewPerfData.java', name],
    '*.txt': ['a.txt', 'a.txt.bak'],
    '*.txt<': ['a.txt'],
    'lang/n': [name],
    npe: [],
  })) {
    await field.fill(typed);
    await expect(options.locator('.label')).toHaveText(names);
  }
  await field.fill('NuPE:3');
  await expect(options.locator('mark')).toHaveText(['Nu', 'P', 'E']);
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await expect(page.locator('.cm-activeLine')).toHaveText('three');

  await page.keyboard.press('Control+P');
  await expect(options.first()).toHaveText(`${name}langrecent · web1`);
  await dialog.getByLabel('Change where to look').selectOption({ label: 'web2' });
  await expect(field).toBeFocused();
  await page.keyboard.type('not');
  await options.filter({ hasText: 'notes.txt' }).filter({ hasText: 'web2' }).click();
  await expect(page.getByRole('tab', { selected: true })).toHaveText('notes.txt');

  await page.keyboard.press('Control+P');
  await expect(dialog.getByRole('list')).toHaveText(`web2:${two.home}`);
  await dialog.getByLabel('Add where to look').selectOption({ label: 'A folder on web1…' });
  await expect(window.dialog('Choose a Folder on web1')).toContainText('src');
  await window.dialog('Choose a Folder on web1').getByRole('button', { name: 'Choose' }).click();
  await expect(dialog.getByRole('listitem')).toHaveText([`web2:${two.home}`, `web1:${one.home}`]);
  await field.fill('NewP');
  await expect(options.locator('small')).toHaveText([/web/, /web/]);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Control+Shift+F');
  await page.getByLabel('Search for').fill('two');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('tree', { name: 'Results' }).locator('.detail')).toHaveText(['1 file', 'src/lang']);

  await page.keyboard.press('Control+Shift+P');
  const palette = window.dialog('Command Palette');
  for (const [typed, marks] of Object.entries({
    FiP: ['Fi', 'P'],
    'f*pools': ['F', 'Pools'],
    'ools ilt': ['ilt', 'ools'],
  })) {
    await palette.getByRole('combobox').fill(typed);
    await expect(palette.getByRole('option', { name: 'Filter Pools', exact: true }).locator('mark')).toHaveText(marks);
  }
});
