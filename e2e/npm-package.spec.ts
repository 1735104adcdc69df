import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from '@playwright/test';
import { killTree } from './hosts/processes';
import { expectConfined } from './support/confined';
import { expect, test } from './support/fixtures';
import { expectAllThatWasBuilt, expectShellAt, expectWindowOn, outputOf } from './support/installed';
import { npmPackage } from './support/npm-package';
import { ROOT } from './support/user';
import { Window } from './support/window';

test('the npm package runs its commands, the browser mode and the window', async ({ user, web1, atEnd }) => {
  web1.write({ 'notes.txt': 'far away' });
  const { modules, start } = npmPackage();
  expectAllThatWasBuilt(join(modules, 'yonder'));
  expect(await outputOf(start(user, 'cat', 'web1:notes.txt'))).toBe('far away');
  expect(await outputOf(start(user, 'tree', 'Local/Teams/All teams'))).toContain('Team 1');

  await test.step('without Electron, it shows in a browser', async () => {
    const served = start(user, 'ssh://web1');
    atEnd(() => killTree(served));
    const [[reason], [address]] = await Promise.all(
      [served.stderr, served.stdout].map((stream) => once(createInterface(stream), 'line')),
    );
    expect(reason).toContain('The npm package "electron" is not installed');
    const browser = await chromium.launch({ executablePath: '/usr/bin/chromium', env: user.env });
    atEnd(() => browser.close());
    const window = new Window(await browser.newPage());
    expect((await window.page.goto(address)).headers()).toMatchObject({
      'content-security-policy': "script-src 'self'; connect-src 'self'; frame-ancestors 'none'",
      'cross-origin-opener-policy': 'same-origin',
      'referrer-policy': 'no-referrer',
    });
    await window.submit('Open this link?', {}, 'Connect');
    await expectShellAt(window, web1.home);
    await window.choose(window.node('Local'), 'Open Terminal');
    await expectShellAt(window, user.home, 2);
    expect(window.errors).toEqual([]);
    await expectConfined(window.page);
    served.kill();
    await once(served, 'exit');
  });

  await test.step('with Electron beside it, it opens the window', async () => {
    symlinkSync(join(ROOT, 'node_modules/electron'), join(modules, 'electron'));
    user.env.ELECTRON_OVERRIDE_DIST_PATH = dirname(process.env.YONDER_TEST_ELECTRON);
    await expectWindowOn(web1, () => start(user, 'web1:'));
  });
});
