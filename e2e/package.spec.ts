import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, join } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { killTree } from './hosts/processes';
import { expectAccessible } from './support/axe';
import { expectConfined } from './support/confined';
import { expect, test } from './support/fixtures';
import { expectAllThatWasBuilt, expectShellAt, expectWindowOn, filesIn, outputOf } from './support/installed';
import { clickLink, desktopEntryOf, startPackaged, unpackDeb } from './support/packaged';
import { installPlugin } from './support/plugins';
import { ROOT } from './support/user';

const PASSWORD = 'hunter-7731';

/** The packages of the checkout that the built code loads by name. */
function packagesLoadedBy(dist: string): string[] {
  const scripts = filesIn(dist).filter((path) => /^(?!renderer).*\.[cm]?js$/.test(path));
  const names = scripts.flatMap((path) =>
    [...readFileSync(join(dist, path), 'utf8').matchAll(/\b(?:require|import)\("((?:@[\w-]+\/)?\w[\w.-]*)["/]/g)].map(
      ([, name]) => name,
    ),
  );
  const isNeeded = (name: string) => !isBuiltin(name) && !['electron', 'cpu-features'].includes(name);
  return [...new Set(names)].filter((name) => isNeeded(name) && existsSync(join(ROOT, 'node_modules', name)));
}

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
  const code = join(root, 'opt/Yonder/resources/app');
  const yonder = (...args: string[]) => spawn(join(root, 'usr/bin/yonder'), args, { env: user.env, cwd: user.home });

  await test.step('it holds all that was built, and no native code but node-pty', async () => {
    expectAllThatWasBuilt(code);
    const native = filesIn(code).filter((path) => path.endsWith('.node'));
    expect(native.map((path) => basename(path))).toEqual(['pty.node']);
    expect(desktopEntryOf(root)).toContain('MimeType=x-scheme-handler/sftp;x-scheme-handler/ssh;\n');
    expect(desktopEntryOf(root)).toContain('Icon=yonder\n');
    expect(existsSync(join(root, 'usr/share/icons/hicolor/scalable/apps/yonder.svg'))).toBe(true);
    const fuses = await getCurrentFuseWire(join(root, 'opt/Yonder/yonder-window'));
    const { RunAsNode, EnableNodeOptionsEnvironmentVariable, EnableNodeCliInspectArguments } = FuseV1Options;
    const wire = [RunAsNode, EnableNodeOptionsEnvironmentVariable, EnableNodeCliInspectArguments];
    expect(String.fromCharCode(...wire.map((fuse) => fuses[fuse]))).toBe('100');
  });

  await test.step('every bundled plug-in, and every package that the code names, loads on its Electron', async () => {
    const entries = readdirSync(join(code, 'dist/plugins')).map((name) => `./dist/plugins/${name}/index.js`);
    const names = [...entries, ...packagesLoadedBy(join(code, 'dist'))];
    expect(names).toEqual(expect.arrayContaining(['./dist/plugins/teams/index.js', '@lydell/node-pty']));
    const script = `for (const name of ${JSON.stringify(names)}) import(name)`;
    const env = { ...user.env, ELECTRON_RUN_AS_NODE: '1' };
    await outputOf(spawn(join(root, 'opt/Yonder/yonder-window'), ['-e', script], { env, cwd: code }));
  });

  await test.step('the command copies, runs a plug-in and opens the window', async () => {
    await outputOf(yonder('cp', '-r', 'web1:site', 'my site'));
    expect(await outputOf(yonder('cat', 'my site/x.asar'))).toBe('plain');
    expect(await outputOf(yonder('run', 'greeter.greet', 'web1:site/index.html'))).toContain('Hello, index.html');
    expect(await outputOf(yonder('exec', 'Local', '--', 'env'))).not.toContain('ELECTRON_RUN_AS_NODE');
    await expectWindowOn(web1, () => yonder('web1:'));
  });

  const { app, printed, window: opening } = startPackaged(root, user, '--', 'sftp://web1/~/site', '--ssh-config=/none');
  atEnd(() => killTree(app));
  const window = await opening;
  const { page } = window;
  const question = window.dialog('Open this link?');

  await test.step('a link that starts the app asks, and then browses', async () => {
    await expect(question).toContainText('show the files of');
    await expect(question).toContainText('/~/site');
    await expectAccessible(page);
    expect(web1.sessions()).toEqual([]);
    await window.submit('Open this link?', {}, 'Connect');
    await window.expectRows(['index.html', 'x.asar']);
    await window.choose(window.row('index.html'), 'Greet');
    await expect(window.messages).toContainText('Hello, index.html');
  });

  await test.step('later links go to the same window, and a refused one leaves nothing', async () => {
    const address = `someone@127.0.0.1:${web1.port}`;
    await clickLink(root, user, `sftp://${address.replace('@', `:${PASSWORD}@`)}/`);
    await expect(question).toContainText(`Host127.0.0.1:${web1.port}Usersomeone`);
    await expect(question).toContainText('not one of your connections');
    await expect(page.locator('body')).not.toContainText(PASSWORD);
    await expect(question.getByRole('button', { name: 'Cancel' })).toBeFocused();
    await page.keyboard.press('Enter');
    await clickLink(root, user, 'ssh://-v', '--version');
    await expect(window.messages).toContainText('The link was not opened. It names no valid host.');
    await expect(window.node(address)).toHaveCount(0);
  });

  await test.step('an ssh link opens a terminal, and so does this machine', async () => {
    await clickLink(root, user, 'ssh://web1');
    await expect(question).toContainText('open a terminal on');
    await page.keyboard.press('Enter');
    await expectShellAt(window, web1.home);
    await window.choose(window.node('Local'), 'Open Terminal');
    await expectShellAt(window, user.home, 2);
  });
  expect(window.errors).toEqual([]);

  await test.step('the page is confined, has no other file or window, and stays where it is', () =>
    expectConfined(page, async (otherServer) => {
      const seen = await page.evaluate(async (elsewhere) => {
        const opened = open(elsewhere);
        location.href = elsewhere;
        const outside = await import('yonder://window/..%2fcli/yonder.js').catch(() => 'refused');
        return { opened, outside, bridge: Object.keys(globalThis.yonder).sort() };
      }, otherServer);
      expect(seen).toEqual({ opened: null, outside: 'refused', bridge: ['onMessage', 'pathOf', 'send'] });
      // A round trip through the host gives a navigation its time.
      await clickLink(root, user, 'ssh://web1');
      expect(await page.evaluate('location.href')).toBe('yonder://window/');
    }));

  app.kill();
  await once(app, 'exit');
  const kept = filesIn(user.data).map((path) => join(user.data, path));
  expect(kept.filter((path) => readFileSync(path).includes(PASSWORD))).toEqual([]);
  expect(printed.join('\n')).not.toContain(PASSWORD);
});
