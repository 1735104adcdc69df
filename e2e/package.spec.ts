import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import AxeBuilder from '@axe-core/playwright';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { killTree } from './hosts/processes';
import type { Sshd } from './hosts/sshd';
import { expect, test } from './support/fixtures';
import { clickLink, desktopEntryOf, startPackaged, unpackDeb, unpackNpmPackage } from './support/packaged';
import { installPlugin } from './support/plugins';
import { ROOT } from './support/user';

const PASSWORD = 'hunter-7731';

const filesIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

async function outputOf(child: ChildProcess): Promise<string> {
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

/** Only a page that has loaded asks for the location, and the browser mode would print its address. */
async function expectWindowOn(server: Sshd, command: ChildProcess): Promise<void> {
  const printed = text(command.stdout);
  await expect.poll(() => server.sessions().length, { timeout: 30_000 }).toBeGreaterThan(0);
  command.kill();
  expect(await once(command, 'exit')).toEqual([0, null]);
  expect(await printed).not.toContain('http:');
}

const disconnected = (server: Sshd) => expect.poll(() => server.sessions()).toEqual([]);

test('the deb, unpacked elsewhere, has the command, the app and its links', async ({ user, web1, atEnd }) => {
  test.slow();
  web1.write({ 'site/index.html': 'hello', 'site/x.asar': 'plain' });
  const actions = [{ id: 'greeter.greet', label: 'Greet', class: 'greet' }];
  installPlugin(
    user,
    { id: 'greeter', name: 'Greeter', popupMenus: [{ id: 'greeter', typefilter: 'file', actions }] },
    { 'index.js': "exports.greet = ({ ui, selection }) => ui.message('Hello, ' + selection[0].name);" },
  );
  const root = await unpackDeb();
  const yonder = (...args: string[]) => spawn(join(root, 'usr/bin/yonder'), args, { env: user.env, cwd: user.home });

  await test.step('it holds all that was built, and no native code but node-pty', async () => {
    const app = join(root, 'opt/Yonder/resources/app');
    expect(filesIn(join(app, 'dist'))).toEqual(filesIn(join(ROOT, 'dist')));
    const native = filesIn(app).filter((path) => path.endsWith('.node'));
    expect(native.map((path) => basename(path))).toEqual(['pty.node']);
    expect(desktopEntryOf(root)).toContain('MimeType=x-scheme-handler/sftp;x-scheme-handler/ssh;\n');
    expect(desktopEntryOf(root)).toContain('Icon=yonder\n');
    expect(existsSync(join(root, 'usr/share/icons/hicolor/scalable/apps/yonder.svg'))).toBe(true);
    const fuses = await getCurrentFuseWire(join(root, 'opt/Yonder/yonder-window'));
    const { RunAsNode, EnableNodeOptionsEnvironmentVariable, EnableNodeCliInspectArguments } = FuseV1Options;
    const wire = [RunAsNode, EnableNodeOptionsEnvironmentVariable, EnableNodeCliInspectArguments];
    expect(String.fromCharCode(...wire.map((fuse) => fuses[fuse]))).toBe('100');
  });

  await test.step('the command copies, runs a plug-in and opens the window', async () => {
    await outputOf(yonder('cp', '-r', 'web1:site', 'my site'));
    expect(await outputOf(yonder('cat', 'my site/x.asar'))).toBe('plain');
    expect(await outputOf(yonder('run', 'greeter.greet', 'web1:site/index.html'))).toContain('Hello, index.html');
    expect(await outputOf(yonder('exec', 'Local', '--', 'env'))).not.toContain('ELECTRON_RUN_AS_NODE');
    await disconnected(web1);
    const command = yonder('web1:');
    atEnd(() => killTree(command));
    await expectWindowOn(web1, command);
    await disconnected(web1);
  });

  const { app, printed, window: opening } = startPackaged(root, user, '--', 'sftp://web1/~/site', '--ssh-config=/none');
  atEnd(() => killTree(app));
  const window = await opening;
  const { page } = window;
  const question = window.dialog('Open this link?');

  await test.step('a link that starts the app asks, and then browses', async () => {
    await expect(question).toContainText('show the files of');
    await expect(question).toContainText('/~/site');
    expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
    expect(web1.sessions()).toEqual([]);
    await window.submit('Open this link?', {}, 'Connect');
    await window.expectRows(['index.html', 'x.asar']);
    await window.choose(window.row('index.html'), 'Greet');
    await expect(window.messages).toContainText('Hello, index.html');
  });

  await test.step('later links go to the same window, and a refused one leaves nothing', async () => {
    const address = `someone@127.0.0.1:${web1.port}`;
    await clickLink(root, user, `sftp://${address.replace('@', `:${PASSWORD}@`)}/`);
    await expect(question).toContainText(address);
    await expect(question).toContainText('not one of your connections');
    await expect(page.locator('body')).not.toContainText(PASSWORD);
    await expect(question.getByRole('button', { name: 'Cancel' })).toBeFocused();
    await page.keyboard.press('Enter');
    await clickLink(root, user, 'ssh://-v', '--version');
    await expect(window.messages).toContainText('The link was not opened. It names no valid host.');
    await expect(window.node(address)).toHaveCount(0);
  });
  expect(window.errors).toEqual([]);

  await test.step('the page has no Node, no other file and no other window', async () => {
    const seen = await page.evaluate(async () => ({
      origin: location.origin,
      node: [typeof require, typeof process],
      opened: open(location.href),
      camera: (await navigator.permissions.query({ name: 'camera' })).state,
      outside: await import('yonder://window/..%2fcli/yonder.js').catch(() => 'refused'),
    }));
    const node = ['undefined', 'undefined'];
    expect(seen).toEqual({ origin: 'yonder://window', node, opened: null, camera: 'denied', outside: 'refused' });
  });

  app.kill();
  await once(app, 'exit');
  const kept = filesIn(user.data).map((path) => join(user.data, path));
  const holdsPassword = (path: string) =>
    statSync(path, { throwIfNoEntry: false })?.isFile() && readFileSync(path).includes(PASSWORD);
  expect(kept.filter(holdsPassword)).toEqual([]);
  expect(printed.join('\n')).not.toContain(PASSWORD);
});

test('the npm package runs its commands, the browser mode and the window', async ({ user, web1, atEnd }) => {
  web1.write({ 'notes.txt': 'far away' });
  const { modules, start } = await unpackNpmPackage();
  expect(await outputOf(start(user, 'cat', 'web1:notes.txt'))).toBe('far away');
  await disconnected(web1);

  const served = start(user);
  atEnd(() => killTree(served));
  const [[reason], [address]] = await Promise.all(
    [served.stderr, served.stdout].map((stream) => once(createInterface(stream), 'line')),
  );
  expect(reason).toContain('The npm package "electron" is not installed');
  const response = await fetch(address);
  expect(await response.text()).toContain('<title>Yonder</title>');
  expect(response.headers.get('cross-origin-opener-policy')).toBe('same-origin');

  symlinkSync(join(ROOT, 'node_modules/electron'), join(modules, 'electron'));
  user.env.ELECTRON_OVERRIDE_DIST_PATH = dirname(process.env.YONDER_TEST_ELECTRON);
  const command = start(user, 'web1:');
  atEnd(() => killTree(command));
  await expectWindowOn(web1, command);
});
