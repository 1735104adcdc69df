import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Link } from '../../e2e/hosts/link';
import { Sshd } from '../../e2e/hosts/sshd';
import { User } from '../../e2e/support/user';
import { Window } from '../../e2e/support/window';
import { against, inTurns, ms, type Report, timed } from './measure';

const TICK_MS = 5;

// The first two run in the main process, and the last in the page.
const WATCH_STALLS = `(() => {
  let last = Date.now();
  globalThis.stall = 0;
  setInterval(() => { stall = Math.max(stall, Date.now() - last - ${TICK_MS}); last = Date.now(); }, ${TICK_MS});
})()`;
const TAKE_STALL = '(() => { const longest = stall; stall = 0; return longest; })()';
const DOWNLOAD = `(async () => {
  const start = performance.now();
  document.querySelector('dialog [type=submit]').click();
  while (!document.querySelector('.transfer:is(.done, .failed)')) await new Promise((resolve) => setTimeout(resolve, 20));
  return performance.now() - start;
})()`;

export async function benchWindowTransfers(report: Report): Promise<void> {
  const server = await Sshd.start();
  server.write(Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`small/${n}`, String(n).padEnd(4096)])));
  execFileSync('sh', ['-c', 'head -c 256M /dev/urandom > big'], { cwd: server.home });
  const link = await Link.open(server.port, 50);
  const user = new User().sshConfig(server.hostBlock('far', link.port)).write({ 'Downloads/': '' });
  const window = await Window.launch(user, ['--location=far:']);
  try {
    await window.row('big').waitFor();
    await window.page.keyboard.press('Control+J');
    await window.electron?.evaluate(WATCH_STALLS);
    for (const [name, job] of [
      ['big', 'get 256 MiB'],
      ['small', 'get 1,000 files of 4 KiB'],
    ] as const) {
      const copy = join(user.home, 'Downloads', name);
      let stall = 0;
      const checked = (time: number): number => {
        execFileSync('diff', ['-r', join(server.home, name), copy]);
        rmSync(copy, { recursive: true });
        return time;
      };
      const inWindow = async (): Promise<number> => {
        await window.choose(window.row(name), 'Download…');
        await window.dialog('Download').waitFor();
        await window.electron?.evaluate(TAKE_STALL);
        const time = await window.page.evaluate<number>(DOWNLOAD);
        stall = Math.max(stall, Number(await window.electron?.evaluate(TAKE_STALL)));
        await window.page.getByRole('button', { name: 'Clear Finished' }).click();
        return checked(time);
      };
      const [ours = 0, command = 0] = await inTurns(3, inWindow, async () =>
        checked(await timed(() => user.json('cp', '-r', `far:${name}`, copy))),
      );
      report({
        job: `window, logged in: ${job}, 50 ms link`,
        measured: against(ours, command, 'the command'),
        target: '1.1 × the command',
        met: ours <= 1.1 * command,
      });
      report({
        job: 'longest stall of its main process meanwhile',
        measured: ms(stall),
        target: '50 ms',
        met: stall <= 50,
      });
    }
  } finally {
    await window.quit();
    link.close();
    await server.stop();
  }
}
