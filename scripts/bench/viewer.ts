import { execFile } from 'node:child_process';
import { appendFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Link } from '../../e2e/hosts/link';
import { Sshd } from '../../e2e/hosts/sshd';
import { User } from '../../e2e/support/user';
import { Window } from '../../e2e/support/window';
import { against, inTurns, ms, type Report, timed } from './measure';
import { megabytesOf } from './usage';

/** Runs in the page: from the click on a menu item until the frame after the one that holds `text`. */
const showing = (item: string, text: string): string => `(async () => {
  const start = performance.now();
  document.querySelector('.menu [aria-label="${item}"]').click();
  do await new Promise(requestAnimationFrame);
  while (!document.querySelector('.viewer-rows')?.textContent.includes('${text}'));
  await new Promise(requestAnimationFrame);
  return performance.now() - start;
})()`;

export async function benchViewer(report: Report): Promise<void> {
  const server = await Sshd.start();
  const lines = Array.from({ length: 20_000 }, (_, n) => `2026-01-05 10:00:00 INFO request ${n} done in 12 ms\n`).join(
    '',
  );
  const log = join(server.home, 'app.log');
  server.write({ 'app.log': `first line\n${lines}` });
  truncateSync(log, 10 * 2 ** 30);
  appendFileSync(log, `\n${lines}last line\n`);
  const link = await Link.open(server.port, 50);
  const user = new User().sshConfig(server.hostBlock('far', link.port));
  const window = await Window.launch(user, ['--location=far:']);
  const ssh = (...args: string[]): Promise<unknown> =>
    promisify(execFile)('ssh', ['-F', join(user.home, '.ssh/config'), '-S', join(user.home, 'master'), ...args], {
      env: user.env,
    });
  const megabytes = (): number => megabytesOf(window.electron?.process().pid ?? Number.NaN);
  try {
    await ssh('-M', '-o', 'ControlPersist=60', 'far', 'true');
    let [extra, cold] = [0, 0];
    for (const [item, text, peer] of [
      ['View', 'first line', 'head'],
      ['Follow', 'last line', 'tail'],
    ] as const) {
      const inWindow = async (): Promise<number> => {
        await window.row('app.log').click({ button: 'right' });
        await window.item(item).waitFor();
        const before = megabytes();
        const time = await window.page.evaluate<number>(showing(item, text));
        extra = Math.max(extra, megabytes() - before);
        cold ||= time;
        await window.page.keyboard.press('Control+W');
        return time;
      };
      const [ours = 0, theirs = 0] = await inTurns(5, inWindow, () => timed(() => ssh('far', peer, '-n50', 'app.log')));
      report({
        job: `window, logged in: ${text === 'first line' ? 'first' : 'last'} screen of a 10 GB file, 50 ms link`,
        measured: against(ours, theirs, `ssh host ${peer}, logged in`),
        target: '500 ms',
        met: ours <= 500,
      });
    }
    report({ job: 'the very first, which loads the viewer', measured: ms(cold), target: '500 ms', met: cold <= 500 });
    report({
      job: 'most extra memory, all processes',
      measured: `${extra.toFixed(0)} MB`,
      target: '50 MB',
      met: extra <= 50,
    });
  } finally {
    await ssh('-O', 'exit', 'far').catch(() => {});
    await window.quit();
    link.close();
    await server.stop();
  }
}
