import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Sshd } from '../../e2e/hosts/sshd';
import { User } from '../../e2e/support/user';
import { Window } from '../../e2e/support/window';
import { against, median, ms, type Report, timed } from './measure';
import { runSftp } from './sftp-peer';

const FILES = 100_000;

// These run in the page, and are text so that no compiler's helpers get into them.
const WATCH_TASKS = `(() => {
  window.longTasks = [];
  new PerformanceObserver((list) => longTasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: 'longtask' });
})()`;
const expandAndTime = (folder: string): string => `(async () => {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const row = document.querySelector('#tree [aria-label=${folder}]');
  const start = performance.now();
  row.querySelector('.twisty').click();
  while (!row.nextElementSibling?.getAttribute('aria-label')?.startsWith('file')) await frame();
  await frame();
  const first = performance.now() - start;
  while (row.hasAttribute('aria-busy')) await frame();
  return { first, all: performance.now() - start, count: Number(row.nextElementSibling.getAttribute('aria-setsize')) };
})()`;
const scroll = (list: string): string => `(async () => {
  const list = document.getElementById('${list}');
  for (let step = 0; step < 300; step++) {
    list.scrollTop = step < 150 ? step * 120 : ((step * 7919) % 300) * (list.scrollHeight / 300);
    await new Promise(requestAnimationFrame);
  }
  list.scrollTop = 0;
})()`;

export async function benchListing(report: Report): Promise<void> {
  const server = await Sshd.start();
  server.write({ 'big1/': '' });
  execFileSync(
    'sh',
    ['-c', `seq -f 'file-%g.txt' ${FILES} | xargs touch && ln -s big1 ../big2 && ln -s big1 ../big3`],
    { cwd: join(server.home, 'big1') },
  );
  const user = new User().sshConfig(server.hostBlock('web1'));
  const window = await Window.launch(user);
  const { page } = window;
  const longTasks = (): Promise<number[]> => page.evaluate('longTasks.splice(0)');
  try {
    await page.evaluate(WATCH_TASKS);
    await window.expand('web1', 'Files', 'My Home');
    await window.node('big3').waitFor();
    await longTasks();
    const runs: { first: number; all: number; count: number }[] = [await page.evaluate(expandAndTime('big3'))];
    const whileListing = await longTasks();
    await window.node('big3').click();
    await page.getByText('100,000 items').waitFor();
    await longTasks();
    for (const list of ['tree', 'table']) await page.evaluate(scroll(list));
    const whileScrolling = await longTasks();
    for (const folder of ['big2', 'big1']) runs.push(await page.evaluate(expandAndTime(folder)));
    if (runs.some(({ count }) => count !== FILES)) throw new Error('The tree does not hold every file.');
    const sftp = await timed(() => runSftp(user, 'web1', 'ls -f1 big1'));
    const first = median(runs.map((run) => run.first));
    report({
      job: '100,000 files: first rows on screen',
      measured: against(first, sftp, "sftp's listing"),
      target: '300 ms',
      met: first <= 300,
    });
    report({
      job: '100,000 files: all listed and sorted',
      measured: against(median(runs.map((run) => run.all)), sftp, 'sftp'),
    });
    const describe = (tasks: number[]): string =>
      tasks.length === 0 ? 'none' : `${tasks.length}, the longest ${ms(Math.max(...tasks))}`;
    report({ job: 'tasks over 50 ms while it loads', measured: describe(whileListing) });

    report({
      job: 'tasks over 50 ms in 600 frames of scrolling',
      measured: describe(whileScrolling),
      target: 'none',
      met: whileScrolling.length === 0,
    });
  } finally {
    await window.quit();
    await server.stop();
  }
}
