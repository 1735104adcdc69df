import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { freePort } from './hosts/processes';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { addHostAndReadFile, connectionFields } from './support/journey';

const logins = (log: string) => log.match(/Accepted \w+ for/g)?.length ?? 0;

test('a new connection is browsed, and is there after a restart without a login', async ({
  launch,
  user,
  startServer,
}) => {
  const server = await startServer();
  const first = await launch();
  await addHostAndReadFile(first, user, server);
  const savedTables = () => JSON.stringify(JSON.parse(readFileSync(join(user.data, 'window.json'), 'utf8')).tables);
  await expect.poll(savedTables).toContain('site/css');
  await first.quit();

  const before = logins(server.log);
  const second = await launch();
  await second.expectChildren(['build box', 'My Home'], ['Not connected. Connect']);
  expect(logins(server.log)).toBe(before);
  await second.tree.getByRole('button', { name: 'Connect' }).click();
  await second.expectChildren(['build box', 'css'], ['main.css']);
  await second.expectRows(['main.css']);
  expect(logins(server.log)).toBe(before + 1);
});

test('the first start shows Local and the ssh config, and follows edits to it', async ({ launch, user }) => {
  user.write({ 'notes.txt': '' }).sshConfig('Host db10 db2\n  HostName 127.0.0.1', 'Host *.example');
  const window = await launch();
  const connections = window.tree.locator('.connection .label');
  await expect(connections).toHaveText(['Local', 'db2', 'db10']);
  await window.expectRows(['notes.txt']);
  await window.page.getByRole('button', { name: 'Up', exact: true }).click();
  await expect(window.page.getByLabel('Path', { exact: true })).toHaveValue(dirname(user.home));
  user.sshConfig('Host db2 cache\n  HostName 127.0.0.1');
  await expect(connections).toHaveText(['Local', 'cache', 'db2']);
});

test('the form checks as you type, and Test logs in without saving', async ({ launch, user, startServer }) => {
  const server = await startServer();
  const window = await launch();
  await window.page.keyboard.press('Control+N');
  const form = await window.fill('New Connection', { Host: '127.0.0.1', Port: '70000', Name: 'local' });
  await expect(form.getByRole('alert')).toHaveText([/1 to 65535/, /in use/]);
  await expect(form.getByRole('button', { name: 'Add', exact: true })).toBeDisabled();

  await window.fill('New Connection', { ...connectionFields(server), Port: String(await freePort()) }, 'Test');
  await expect(form.getByRole('status')).toContainText('refused');
  await window.fill('New Connection', { Host: `tester@127.0.0.1:${server.port}`, User: '', Port: '' }, 'Test');
  await window.dialog('Unknown host key').waitFor();
  await expectAccessible(window.page, { within: 'dialog' });
  await window.submit('Unknown host key', {}, 'Trust and Connect');
  await window.submit('Log in to build box', { Password: server.account.password }, 'Log In');
  await expect(form.getByRole('status')).toHaveText(`It works. The home folder is ${server.home}.`);
  await window.page.keyboard.press('Escape');
  await expect(form).toBeHidden();
  expect(await user.labels('connection', 'ls')).toEqual(['Local']);
});

test('a connection is renamed, edited and deleted, and the delete undone', async ({ launch, user, web1 }) => {
  web1.write({ 'a.txt': '' });
  const window = await launch();
  await user.json('connection', 'add', 'staging', '--host', 'web1');
  await window.expand('staging', 'Files', 'My Home');
  await window.node('staging').click();
  await window.page.keyboard.press('F2');
  await expect((await window.fill('Rename Connection', { Name: 'web1' })).getByRole('alert')).toContainText('in use');
  await window.submit('Rename Connection', { Name: 'prod' }, 'Rename');
  await window.expectChildren(['prod', 'My Home'], ['a.txt']);

  await window.choose(window.node('prod'), 'Edit Connection…');
  await window.submit('Edit Connection', { 'System type': 'SSH Only' }, 'Save');
  await window.expectChildren(['prod'], ['Files', 'Commands', 'Processes', 'Tunnels']);

  await window.page.keyboard.press('Delete');
  await window.submit('Delete "prod"?', {}, 'Delete');
  await expect(window.node('prod')).toBeHidden();
  await window.messages.getByRole('button', { name: 'Undo' }).click();
  await expect(window.node('prod')).toBeVisible();
  expect(await user.json('connection', 'ls')).toContainEqual(
    expect.objectContaining({ name: 'prod', systemType: 'ssh' }),
  );
});

test('connect, work offline and disconnect', async ({ launch, web1 }) => {
  web1.write({ 'logs/a.log': '' });
  const window = await launch();
  await window.choose(window.node('web1'), 'Connect');
  await expect(window.properties).toContainText('Connected');
  await window.expand('web1', 'Files', 'My Home');
  await window.expectChildren(['web1', 'My Home'], ['logs']);

  await window.choose(window.node('web1'), 'Work Offline');
  await expect.poll(() => web1.sessions()).toEqual([]);
  await window.expand('web1', 'logs');
  await window.expectChildren(['web1', 'logs'], ['Not listed while working offline.']);
  expect(logins(web1.log)).toBe(1);

  await window.choose(window.node('web1'), 'Work Online');
  await window.tree.getByRole('button', { name: 'Connect' }).click();
  await window.expectChildren(['web1', 'logs'], ['a.log']);
  await window.choose(window.node('web1'), 'Disconnect');
  await window.expectChildren(['web1', 'My Home'], ['Not connected. Connect']);
  await expect.poll(() => web1.sessions()).toEqual([]);
});

test('the window has no Node, goes nowhere, and its calls are checked', async ({ launch }) => {
  const window = await launch();
  const { page } = window;
  expect(await page.evaluate(() => [typeof require, typeof process, open('about:blank')])).toEqual([
    'undefined',
    'undefined',
    null,
  ]);
  const ask = (name: string, args: unknown) =>
    page.evaluate(
      (call) =>
        new Promise((resolve) => {
          yonder.onMessage((text) => JSON.parse(text).id === call.id && resolve(JSON.parse(text).error?.message));
          yonder.send('not JSON');
          yonder.send(JSON.stringify(call));
        }),
      { type: 'call', id: -name.length, name, args },
    );
  expect(await ask('constructor', {})).toBe('There is no call "constructor".');
  expect(await ask('locate', { connection: 'local', subsystem: 'local.files', path: 7 })).toMatch(/not valid at path/);
  expect(
    await ask('run', { key: 'yonder.core/yonder.delete', nodes: [{ kind: 'connection', connection: 'local' }] }),
  ).toMatch(/is hidden/);
});
