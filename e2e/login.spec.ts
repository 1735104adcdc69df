import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { CODE, startJumpHost, startPromptingServer } from './hosts/logins';
import { freePort } from './hosts/processes';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';

test('through a jump host with an encrypted key, a two-step prompt, and a server restart', async ({
  launch,
  user,
  atEnd,
}) => {
  const target = await startPromptingServer();
  const jump = await startJumpHost(target, 'inner');
  atEnd(() => Promise.all([target.stop(), jump.server.stop()]));
  target.write({ 'data/before': '' });
  user.sshConfig(jump.config);
  const window = await launch();
  await window.expand('inner', 'Files', 'My Home');
  await expect(window.dialog(/Log in to jump/)).toContainText('key store');
  await expectAccessible(window.page, { within: 'dialog' });
  await window.submit(/Log in to jump/, { Passphrase: jump.passphrase }, 'Log In');
  await window.fill('Log in to inner', { Password: target.account.password }, 'Log In');
  await window.submit('Log in to inner', { [CODE.label]: CODE.answer }, 'Log In');
  await window.expand('inner', 'data');
  await window.expectChildren(['inner', 'data'], ['before']);

  await target.stop();
  await expect(window.node('inner')).toHaveAttribute('aria-description', /Reconnecting/);
  target.write({ 'data/after': '' });
  await target.listen();
  // A code can't be used twice, so it is the one thing that is asked again, and only when the user is there.
  await expect(window.node('inner')).toHaveAttribute('aria-description', /failed/, { timeout: 40_000 });
  await expect(window.page.getByRole('dialog')).toHaveCount(0);
  await window.choose(window.node('inner'), 'Connect');
  await window.submit('Log in to inner', { [CODE.label]: CODE.answer }, 'Log In');
  await window.expectChildren(['inner', 'data'], ['after', 'before']);
});

for (const transport of ['builtin', 'system']) {
  test(`a password login and its tunnel come back by themselves (${transport} client)`, async ({
    launch,
    user,
    web1,
  }) => {
    const { password } = web1.account;
    writeFileSync(web1.authorizedKeys, '');
    await user.json('connection', 'add', 'box', '--host', 'web1', '--transport', transport);
    const port = await freePort();
    const greeting = async () => {
      const socket = connect(port, '127.0.0.1');
      return once(socket, 'data')
        .then(String, () => '')
        .finally(() => socket.destroy());
    };
    const window = await launch();
    await window.expand('box', 'Files', 'My Home');
    await window.dialog('Log in to box').getByLabel('Remember').check();
    await window.submit('Log in to box', { Password: password }, 'Log In');
    await window.expectChildren(['box', 'My Home'], ['Nothing matches.']);
    await window.expand('box', 'Tunnels', 'All tunnels');
    await window.choose(window.node('box', 'Tunnels'), 'New', 'Tunnel…');
    await window.submit(
      'New Tunnel',
      { Name: 'to sshd', 'Listen port': String(port), 'Target host': '127.0.0.1', 'Target port': String(web1.port) },
      'Create',
    );
    await expect(window.node('to sshd')).toContainText(/running/i);
    expect(await greeting()).toContain('SSH-2.0');
    expect(web1.log.match(/Accepted password/g)).toHaveLength(1);

    await web1.stop();
    await expect(window.node('box')).toHaveAttribute('aria-description', /Reconnecting/);
    web1.write({ after: '' });
    await web1.listen();
    await window.expectChildren(['box', 'My Home'], ['after']);
    await expect.poll(greeting).toContain('SSH-2.0');
    await window.choose(window.node('to sshd'), 'Stop');
    await expect(window.node('to sshd')).toContainText(/stopped/i);
    expect(await greeting()).toBe('');

    await window.quit();
    const files = readdirSync(user.data, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    expect(files.filter((file) => readFileSync(join(file.parentPath, file.name)).includes(password))).toEqual([]);
  });
}

test('Diagnose shows each step, and can be copied without the password', async ({ launch, web1 }) => {
  writeFileSync(web1.authorizedKeys, '');
  const window = await launch();
  await window.choose(window.node('web1'), 'Diagnose');
  await window.submit('Log in to web1', { Password: web1.account.password }, 'Log In');
  const report = window.page.getByRole('tabpanel', { name: 'Diagnose web1' });
  await expect(report).toContainText(/Config.*Key exchange.*Host key.*FAILED.*Login: ok, \d+ ms/s);
  await expectAccessible(window.page, { within: 'main' });
  await report.getByRole('button', { name: 'Copy' }).click();
  await expect.poll(() => window.clipboard()).toContain('Host key');
  expect(await window.clipboard()).not.toContain(web1.account.password);
});

test('a server without SFTP says so under Files', async ({ launch, user, startServer }) => {
  user.sshConfig((await startServer({ sftp: false })).hostBlock('bare'));
  const window = await launch();
  await window.expand('bare', 'Files', 'My Home');
  await expect(window.tree.locator('.note.error')).toContainText('has no SFTP');
  await expect(window.node('bare')).toHaveAttribute('aria-description', /^Connected/);
});
