import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { ROOT } from './support/user';

test('a command runs on a folder and on many hosts, and is cancelled', async ({ launch, user, startServer }) => {
  const [one, two] = [await startServer(), await startServer()];
  user.sshConfig(one.hostBlock('web1'), one.hostBlock('web2'), two.hostBlock('web3'));
  one.write({ 'site/main.c': 'int a;\nint b\n', version: '1.0\n' });
  two.write({ version: '2.0\n' });
  const window = await launch();
  const { page } = window;
  const log = page.getByRole('log', { name: 'Output' });
  const outcome = page.getByRole('status', { name: 'Outcome' });
  const next = async (command: string) => {
    await page.getByLabel('Next command').fill(command);
    await page.keyboard.press('Enter');
  };
  const check = () => expectAccessible(page, { within: '.commands', bothThemes: true });

  await window.expand('web1', 'Files', 'My Home');
  await window.choose(window.node('web1', 'site'), 'Run Command…');
  const command = `echo $TOKEN; ls; printf '\\033[1mmain.c:2:6: \\033[31merror:\\033[m <b>\\n' >&2; exit 2`;
  const dialog = await window.fill('Run Command', { Command: command, 'Environment variables': 'no good' });
  await expect(dialog).toContainText('"no good" has no value');
  await window.submit('Run Command', { 'Environment variables': 'TOKEN=s3cret' }, 'Run');
  await expect(outcome).toContainText('exit status 2');
  await expect(log.locator('.stdout')).toHaveText(['s3cret', 'main.c']);
  await expect(log.locator('.stderr')).toHaveText('main.c:2:6: error: <b>');
  await expect(log.locator('.ansi-1')).toHaveText('error:');
  await check();
  await log.getByRole('button', { name: 'main.c:2:6' }).click();
  await expect(page.locator('.cm-activeLine')).toHaveText('int b');

  one.write({ 'site/new.c': '' });
  await page.getByRole('button', { name: 'Run Again' }).click();
  await expect(log.locator('.stdout')).toHaveText(['s3cret', 'main.c', 'new.c']);

  await next('echo $$ >pid; yes $TOKEN');
  await expect(page.getByText(/earlier lines not kept/)).toBeVisible();
  expect(await log.locator('.output-line').count()).toBeLessThan(100);
  await page.keyboard.press('Control+C');
  await expect(outcome).toContainText('cancelled');
  expect(existsSync(`/proc/${readFileSync(join(one.home, 'site/pid'), 'utf8').trim()}/fd/1`)).toBe(false);
  await page.keyboard.press('ArrowUp');
  await page.keyboard.press('ArrowUp');
  await expect(page.getByLabel('Next command')).toHaveValue(command);
  await next(' seq 9000');
  await expect(log.getByText('9000', { exact: true })).toBeInViewport();
  await next(' sleep 600');
  await expect(outcome).toHaveText('running');
  await page.getByRole('button', { name: 'Cancel Run' }).click();
  await expect(outcome).toContainText('cancelled');

  await window.node('web1', 'Files').locator('.twisty').click();
  await window.expand('web1', 'Commands', 'History');
  await window.expectChildren(['web1', 'History'], ['echo $$ >pid; yes $TOKEN', command]);
  expect(readFileSync(join(user.data, 'command-history.json'), 'utf8')).not.toContain('s3cret');
  await window.node('web1', command).dblclick();
  await expect(dialog.getByLabel('Environment variables')).toHaveValue('TOKEN=s3cret');
  await window.submit('Run Command', { Command: 'pwd' }, 'Run');
  await expect(log.locator('.stdout')).toHaveText(`${one.home}/site`);

  await window.node('web1').click();
  for (const name of ['web2', 'web3']) await window.node(name).click({ modifiers: ['Control'] });
  await page.keyboard.press('Control+Shift+R');
  await window.submit('Run Command', { Command: 'cat version' }, 'Run');
  const hosts = page.getByRole('listbox', { name: 'Results by host' });
  await expect(hosts.getByRole('option')).toHaveText([/^web1, web2.*alike/, /^web3exit status 0/]);
  await expect(outcome).toHaveText('3 succeeded');
  await expect(log.locator('.stdout')).toHaveText('1.0');
  await hosts.press('ArrowDown');
  await expect(log.locator('.stdout')).toHaveText('2.0');
  await check();
});

test('exec passes on output, input and the status, and tells of many hosts by host', async ({ user, web1 }) => {
  user.sshConfig(web1.hostBlock('web1'), web1.hostBlock('web2'));
  web1.write({ 'site/a': 'same\n' });
  expect(
    await user.run('exec', 'web1', '--cwd', 'site', '--env', 'A=b c', '--', 'ls; printf "$A" >&2;', 'exit 7'),
  ).toEqual({
    status: 7,
    stdout: 'a\n',
    stderr: 'b c',
  });
  const input = Buffer.from([0, 27, 255, 13, 10]);
  const cli = [join(ROOT, 'dist/cli/yonder.js'), 'exec', 'Local', '--', 'cat'];
  expect(spawnSync(process.execPath, cli, { env: user.env, input }).stdout).toEqual(input);
  expect(await user.run('exec', 'web1,Local,web2', '--', 'cat site/a')).toEqual({
    status: 1,
    stdout: '== web1, web2 (exit status 0)\nsame\n== Local (exit status 1)\n',
    stderr: expect.stringMatching(/^Local: cat: .*\nThe command failed on 1 of 3 hosts: Local\.\n$/),
  });
  expect(JSON.parse((await user.run('exec', '--json', 'web1,web2', '--', 'cat site/a')).stdout)).toEqual(
    ['web1', 'web2'].map((connection) => ({ connection, status: 0, stdout: 'same\n', stderr: '' })),
  );
  const files = ['web1:site/a', 'web2:site/a'];
  const { stdout } = await user.run('run', 'yonder.runCommand', ...files, '--set', `command=cat \${resource_name}`);
  expect(stdout.split('\n').sort()).toEqual(['', 'web1: same', 'web2: same']);

  const child = user.spawn('exec', 'web1', '--', 'sleep 600 & echo $!; wait');
  const pid = String(await once(child.stdout, 'data')).trim();
  child.kill('SIGINT');
  expect((await once(child, 'close'))[0]).toBe(1);
  expect(existsSync(`/proc/${pid}/fd/1`)).toBe(false);
});
