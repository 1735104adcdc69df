import { randomBytes } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { filesOf, folderWith, host, profile, service } from '../main/store/rse/testing/trees';
import { FtpServer } from './hosts/ftp-server';
import { expect, test } from './support/fixtures';

test('an FTPS host is added, filtered, edited, searched, and copied to and from', async ({ launch, user, atEnd }) => {
  const server = await FtpServer.start({ security: 'explicit' });
  atEnd(() => server.stop());
  const [up, down] = [randomBytes(3_000_000), randomBytes(3_000_000)];
  server.write({ 'site/app.conf': 'host = old-db\n', 'site/down.bin': down });
  const remote = (name: string) => join(server.home, 'site', name);
  chmodSync(remote('app.conf'), 0o640);
  user.write({ 'pack/up.bin': up, 'pack/sub/empty': '' });
  const window = await launch();
  const { page } = window;

  await page.keyboard.press('Control+N');
  const form = await window.fill('New Connection', { 'System type': 'FTP Only' });
  await expect(form.getByLabel('Encryption')).toHaveValue('auto');
  const address = { Host: '127.0.0.1', Port: String(server.port), User: server.account.user, Name: 'files' };
  await window.fill('New Connection', address);
  await window.submit('New Connection', {}, 'Add');
  await window.expand('files', 'Files', 'My Home');
  await expect(window.dialog('Unknown certificate')).toContainText(server.fingerprint);
  await window.submit('Unknown certificate', {}, 'Trust and Connect');
  await window.submit('Log in to files', { Password: server.account.password }, 'Log In');
  await expect(window.node('files', 'site')).toBeVisible();
  await window.expectChildren(['files'], ['Files']);

  await user.json('filter', 'add', 'files/Files', 'Configs', '~/site/*.conf');
  await window.expand('files', 'Configs');
  await window.expectChildren(['files', 'Configs'], ['app.conf']);

  await window.choose(window.node('files', 'Configs'), 'Search…');
  const search = page.getByRole('tabpanel', { name: 'Search' });
  await search.getByLabel('Search for').fill('old-db');
  await page.keyboard.press('Enter');
  await expect(search.getByRole('status')).toHaveText('1 match in 1 file.');

  await window.goTo(`files:${remote('')}`);
  await window.expectRows(['app.conf', 'down.bin']);
  await page.getByRole('button', { name: 'Two Tables' }).click();
  const second = page.getByRole('region', { name: 'Second table' });
  await second.getByLabel('Path', { exact: true }).fill(`Local:${user.home}`);
  await page.keyboard.press('Enter');
  const transfer = (name: string) => page.getByRole('region', { name: 'Transfers' }).getByRole('listitem', { name });
  await second.getByRole('row', { name: 'pack' }).dragTo(window.node('files', 'site'));
  await expect(transfer('pack')).toContainText('Done');
  await window.expectRows(['pack', 'app.conf', 'down.bin']);
  expect(readFileSync(remote('pack/up.bin')).equals(up)).toBe(true);
  expect(readdirSync(remote('pack/sub'))).toEqual(['empty']);
  await window.row('down.bin').dragTo(second.getByRole('row', { name: 'pack' }));
  await expect(transfer('down.bin')).toContainText('Done');
  expect(readFileSync(join(user.home, 'pack/down.bin')).equals(down)).toBe(true);

  await window.row('down.bin').click({ button: 'right' });
  await expect(window.item('Rename…')).toBeVisible();
  await expect(page.getByRole('menu')).not.toContainText(/Terminal|User Actions|Run Command/);
  await window.item('Rename…').click();
  await window.submit('Rename File', { Name: 'kept.bin' }, 'Rename');
  await window.expectRows(['pack', 'app.conf', 'kept.bin']);
  await window.choose(window.row('kept.bin'), 'Duplicate');
  const holders = () => readdirSync(remote('')).filter((name) => /^kept/.test(name));
  await expect.poll(holders).toHaveLength(2);
  for (const name of holders()) expect(readFileSync(remote(name)).equals(down)).toBe(true);

  await window.node('files', 'Configs', 'app.conf').dblclick();
  const text = page.getByRole('region', { name: 'Editor' }).getByRole('textbox', { name: 'Text' });
  await expect(text).toContainText('old-db');
  await expect(text).toBeFocused();
  await page.keyboard.type('# ');
  await page.keyboard.press('Control+S');
  await expect.poll(() => readFileSync(remote('app.conf'), 'utf8')).toBe('# host = old-db\n');
  expect(statSync(remote('app.conf')).mode & 0o777).toBe(0o640);
});

test('an FTP connection from RSE opens, after a warning that it is not encrypted', async ({ launch, user, atEnd }) => {
  const server = await FtpServer.start();
  atEnd(() => server.stop());
  server.write({ 'old/readme.txt': '' });
  const legacy = host('legacy', 'ftp', service('ftp.files', server.port));
  legacy.attributes = { ...legacy.attributes, hostname: '127.0.0.1' };
  const plugins = '.metadata/.plugins';
  const workspace = folderWith({
    ...filesOf(profile('pc', legacy), `${plugins}/org.eclipse.rse.core/profiles/PRF.pc`),
    [`${plugins}/org.eclipse.core.runtime/.settings/org.eclipse.rse.core.prefs`]: `useridperkey=pc.legacy\\=${server.account.user};\n`,
  });
  await user.json('import', workspace);
  const window = await launch();
  await window.expand('legacy', 'Files', 'My Home');
  await expect(window.dialog('Connect without encryption?')).toContainText('can read the password');
  await window.submit('Connect without encryption?', {}, 'Connect Without Encryption');
  await window.submit('Log in to legacy', { Password: server.account.password }, 'Log In');
  await window.expand('legacy', 'old');
  await window.expectChildren(['legacy', 'old'], ['readme.txt']);
  await expect(window.messages).toContainText('Plain FTP is not encrypted');
});

test('a certificate that an authority vouches for needs no question, but only under its own name', async ({
  user,
  atEnd,
}) => {
  const server = await FtpServer.start({ security: 'explicit' });
  atEnd(() => server.stop());
  user.env.NODE_EXTRA_CA_CERTS = server.certificateFile;
  const firstQuestion = async (name: string, address: string) => {
    const options = ['--host', address, '--port', String(server.port), '--user', server.account.user];
    await user.json('connection', 'add', name, ...options, '--type', 'ftp', '--set', 'security=explicit');
    return (await user.run('ls', `${name}:`)).stderr;
  };
  expect(await firstQuestion('right', '127.0.0.1')).toContain('Log in to right');
  expect(await firstQuestion('wrong', 'localhost')).toContain('Unknown certificate');
});
