import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { killTree } from './hosts/processes';
import { startNamed } from './hosts/sleeper';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';

/** Other tests' processes show too. */
const TAG = `y${process.pid}`;

test('processes are filtered, watched, exported and signalled', async ({ launch, user, web1, atEnd }) => {
  const start = (name: string, args?: string[], program?: string) => {
    const child = startNamed(name, args, program);
    atEnd(() => killTree(child));
    return child;
  };
  const many = Array.from({ length: 60 }, (_, index) => start(`${TAG}-${index}`));
  const odd = start(`=(a\n${TAG}`);
  const parent = start(`${TAG}-parent`, ['-c', 'sleep 600; :'], '/bin/sh');
  const window = await launch();
  const { page, table } = window;
  const [monitor, summary] = [page.getByRole('combobox', { name: 'Monitor' }), page.locator('.folder-summary')];

  await window.expand('web1', 'Processes');
  await window.expectChildren(['web1', 'Processes'], ['All Processes', 'My Processes']);
  await window.choose(window.node('web1', 'Processes'), 'New', 'Filter…');
  const form = await window.fill('New Filter', { Name: 'Ours', 'Process name': `*${TAG}*` });
  await form.getByLabel('Only those of the user who logs in').check();
  await expect(form).toContainText('62 matches on web1');
  await expect(form).toContainText(`*${TAG}*|\${user.id}|*| |*|*|0|-1`);
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await expect(summary).toContainText('62 items');
  await expect(monitor).toHaveValue('2');
  await monitor.selectOption('Every 1 s');

  await window.row(`${TAG}-3`).click();
  await expect(window.properties).toContainText(`PID${many[3]?.pid}`);
  await expect(window.properties).toContainText('StateSleeping');
  await table.evaluate((element) => element.scrollTo(0, 500));
  const busy = start(`${TAG}-busy`, ['-c', 'while :; do :; done'], '/bin/sh');
  await expect(summary).toContainText('63 items');
  await expect(window.row(`${TAG}-3`)).toHaveAttribute('aria-selected', 'true');
  // The selection must not pass to a neighbour, which the next signal would hit.
  many[3]?.kill();
  await expect(summary).toContainText('62 items');
  await expect(table.getByRole('row', { selected: true })).toHaveCount(0);
  expect(await table.evaluate((element) => element.scrollTop)).toBe(500);

  await table.getByRole('button', { name: 'CPU' }).click();
  await table.evaluate((element) => element.scrollTo(0, 0));
  await expect(table.locator('.row').first()).toHaveAccessibleName(`${TAG}-busy`);
  await window.row(`${TAG}-busy`).click();
  await expectAccessible(page);
  await window.choose(window.row(`${TAG}-busy`), 'Send Signal…');
  await expect(window.dialog('Send Signal')).toContainText(`Send a signal to ${TAG}-busy (${busy.pid}) on web1?`);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page);
  await window.submit('Send Signal', { Signal: 'KILL: end it at once, with no clean-up' }, 'Cancel');
  await window.choose(window.row(`${TAG}-busy`), 'Send Signal…');
  await window.submit('Send Signal', {}, 'Send');
  await expect.poll(() => busy.signalCode).toBe('SIGTERM');
  await expect(window.messages).toContainText(`Sent TERM to ${TAG}-busy`);
  await expect(summary).toContainText('61 items');

  const saved = join(user.home, 'saved.csv');
  await window.inMain(({ session }, path) => {
    session.defaultSession.once('will-download', (_event, item) => item.setSavePath(path));
  }, saved);
  user.write({ 'saved.csv': '' });
  await page.getByLabel('Find in this list').fill('=');
  await page.getByRole('button', { name: 'CSV…' }).click();
  await expect
    .poll(() => readFileSync(saved, 'utf8').split('\r\n'))
    .toEqual([
      expect.stringContaining('"Name","PID","CPU (%)","Memory (bytes)","User"'),
      expect.stringContaining(`"'=(a\\n${TAG}",${odd.pid},`),
      '',
    ]);

  await page.getByLabel('Find in this list').fill(`${parent.pid}`);
  await window.row(`${TAG}-parent`).dblclick();
  await window.expectRows(['sleep']);

  // Behind another tab, an hour passes without one command on the host.
  const commands = () => web1.log.match(/Starting session: command/g)?.length;
  await page.clock.install();
  await monitor.selectOption('Every 60 s');
  await page.getByRole('button', { name: 'Refresh', exact: true }).click();
  await expect(table).toHaveAttribute('aria-busy', 'false');
  await window.chooseForWindow('Plug-ins');
  await monitor.waitFor({ state: 'hidden' });
  const before = commands() ?? 0;
  await page.clock.fastForward('01:00:00');
  web1.write({ 'seen.txt': '' });
  await window.expand('web1', 'Files', 'My Home');
  await window.expectChildren(['web1', 'My Home'], ['seen.txt']);
  expect(commands()).toBe(before);
  await page.getByRole('tab').first().click();
  await expect.poll(commands).toBe(before + 1);

  await window.choose(window.node('Local', 'My Home'), 'Monitor');
  await expect(monitor).toHaveValue('5');
  await expect(window.row('saved.csv')).toBeVisible();
  user.write({ 'later.log': '' });
  await page.clock.fastForward(5000);
  await expect(window.row('later.log')).toBeVisible();
});

test('the command lists, filters and signals processes', async ({ user, web1: _, atEnd }) => {
  const twins = [startNamed(TAG), startNamed(TAG)] as const;
  for (const child of twins) atEnd(() => killTree(child));
  expect(await user.labels('tree', 'Local/Processes/All Processes')).toContain(TAG);
  await user.json('filter', 'add', 'web1/Processes', 'Twins', TAG);
  expect((await user.run('tree', 'web1/Processes/Twins')).stdout).toContain(`  ${TAG} (${twins[0].pid})\n`);
  const send = (which: unknown, ...more: string[]) =>
    user.run('run', 'yonder.sendSignal', ...more, '--node', `web1/Processes/Twins/${which}`);
  expect(await user.labels('menu', '--node', `web1/Processes/My Processes/${twins[0].pid}`)).toContain('Send Signal…');
  expect((await send(TAG, '--yes')).stderr).toContain('There is more than one');
  expect((await send(twins[0].pid)).stderr).toContain('An answer is needed');
  expect((await send(twins[0].pid, '--set', 'signal=INT')).status).toBe(0);
  await expect.poll(() => twins.map(({ signalCode }) => signalCode)).toEqual(['SIGINT', null]);
});
