import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { installPlugin } from './support/plugins';
import { ROOT } from './support/user';

const SAMPLE = `--plugin=${join(ROOT, 'resources/samples/licence-hook')}`;
const JAD = 'MIDlet-Name: Game\r\nMIDlet-Version: 1.0\r\n';

const buildFile = (steps: object) => JSON.stringify({ version: 1, output: 'out', steps });

const GATE = [
  { id: 'gate', buildHooks: [{ name: 'Gate', class: 'com.acme.Gate' }] },
  {
    'index.js': `exports.Gate = class {
      async buildStateChanged({ files }, state) {
        if (state === 'PRE_COMPILE' && (await files.list('.')).some(({ name }) => name === 'unlicensed'))
          throw new Error('No licence');
      }
    }`,
  },
] as const;

test('a folder is approved, built step by step, mended and built for deployment', async ({ launch, user, web1 }) => {
  const steps = { compile: 'cc -o out/game main.c', packaging: 'tar cf game.tar -C out .', signing: 'cksum game.tar' };
  web1.write({
    'game/yonder-build.json': buildFile(steps),
    'game/main.c': 'int main(void) {\n  return nothing;\n}\n',
    'game/EPLV1.0.txt': 'The licence',
    'notes/a.txt': '',
  });
  installPlugin(user, ...GATE);
  const window = await launch({ args: [SAMPLE] });
  const { page } = window;
  const log = page.getByRole('log', { name: 'Output' });
  const outcome = page.getByRole('status', { name: 'Outcome' });
  const step = (name: string) => page.getByRole('list', { name: 'Steps' }).getByRole('listitem', { name });
  const again = () => page.getByRole('button', { name: 'Run Again' }).click();
  const approval = window.dialog('Approve Build');
  const check = (within: string) => expectAccessible(page, { within, bothThemes: true });

  await window.expand('web1', 'Files', 'My Home');
  await window.choose(window.node('web1', 'notes'), 'Build');
  await expect(window.messages).toContainText('has no build');

  const game = window.node('web1', 'game');
  await window.choose(game, 'Build');
  for (const command of Object.values(steps)) await expect(approval).toContainText(command);
  await check('.form');
  await window.submit('Approve Build', {}, 'Cancel');
  expect(existsSync(join(web1.home, 'game/out'))).toBe(false);
  await game.click();
  await page.keyboard.press('Control+Shift+B');
  await window.submit('Approve Build', {}, 'Approve and Build');
  await expect(step('Compile: failed')).toBeVisible();
  await expect(step('Packaging: not started')).toBeVisible();
  await expect(page.locator('.commands')).toContainText('Compile ended with status 1');
  await check('.commands');
  await log.getByRole('button', { name: 'main.c:2:10' }).first().click();
  await expect(page.locator('.cm-activeLine')).toContainText('return nothing;');

  web1.write({ 'game/main.c': 'int main(void) { return 0; }\n' });
  await again();
  await expect(outcome).toContainText('exit status 0');
  await expect(step('Packaging: done')).toBeVisible();
  await expect(step('Signing')).toBeHidden();
  await expect(log).toContainText('Licence: Copying EPLV1.0.txt');
  await window.expand('web1', 'game', 'out');
  await window.expectChildren(['web1', 'game', 'out'], ['EPLV1.0.txt', 'game']);

  web1.write({ 'game/yonder-build.json': buildFile({ ...steps, signing: 'sleep 600' }) });
  await window.choose(game, 'Build for Deployment');
  await expect(approval).toContainText('has changed since you approved it');
  await window.submit('Approve Build', {}, 'Approve and Build');
  await expect(outcome).toHaveText('Signing (step 3 of 3)');
  await expect(step('Signing: running')).toBeVisible();
  await page.getByRole('button', { name: 'Cancel Run' }).click();
  await expect(step('Signing: cancelled')).toBeVisible();

  web1.write({ 'game/unlicensed': '' });
  await again();
  await expect(page.locator('.commands')).toContainText('The build hook "Gate" failed at PRE_COMPILE: No licence');
});

test('build runs the licence hook, a default, and a hook that refuses', async ({ user, web1 }) => {
  const odd = `-it's $(touch pwned)`;
  const at = (name: string) => join(web1.home, odd, name);
  web1.write({
    [`${odd}/yonder-build.json`]: buildFile({ packaging: 'jar cf game.jar -C out .', signing: 'echo signed' }),
    [`${odd}/EPLV1.0.txt`]: 'The licence',
    [`${odd}/out/EPLV1.0.txt`]: 'An earlier copy',
    [`${odd}/game.jad`]: JAD,
    'plain/Makefile': 'all:\n\t@echo made\n',
  });
  const { status, stdout, stderr } = await user.run('build', `web1:${odd}`, '--deploy', '--json', SAMPLE);
  expect([status, stderr]).toEqual([0, expect.stringContaining('\nsigned\n')]);
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ connection: 'web1', path: at(''), source: 'yonder-build.json', succeeded: true });
  expect(result.states).toHaveLength(16);
  expect(String(execFileSync('unzip', ['-p', at('game.jar'), 'EPLV1.0.txt']))).toBe('The licence');
  expect(readFileSync(at('game.jad'), 'utf8')).toBe(`${JAD}License: EPLv1.0\r\n`);

  expect(await user.run('build', 'web1:plain', SAMPLE)).toEqual({
    status: 0,
    stdout: 'Compile (step 1 of 1)\nmade\nBuilt "plain".\n',
    stderr: '',
  });
  installPlugin(user, ...GATE);
  web1.write({ 'plain/unlicensed': '' });
  expect(await user.run('build', 'web1:plain')).toEqual({
    status: 1,
    stdout: '',
    stderr: 'The build hook "Gate" failed at PRE_COMPILE: No licence\n',
  });
});
