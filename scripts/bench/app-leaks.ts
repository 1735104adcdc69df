import type { User } from '../../e2e/support/user';
import { Window } from '../../e2e/support/window';
import type { Report } from './measure';
import { handlesOf, megabytesOf, untilQuiet } from './usage';

const WARM_UP = 30;
const ROUNDS = 200;
/** V8 goes on compiling for hundreds of rounds, and that is on the heap too. */
const MOST_HEAP_GROWTH = 1.1;

/** Runs in the page, as Playwright's own clicks would take most of the time. */
const rounds = (count: number): string => `(async () => {
  const shown = async (selector) => {
    for (const deadline = Date.now() + 15000; Date.now() < deadline; await new Promise((next) => setTimeout(next, 2))) {
      const found = document.querySelector(selector);
      if (found) return found;
    }
    throw new Error('Nothing shows for ' + selector);
  };
  for (let round = 0; round < ${count}; round++) {
    (await shown('[role=tree] [aria-label=web]')).dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, button: 2 }));
    (await shown('.menu [aria-label=Disconnect]')).click();
    await shown('[role=tree]:not(:has([aria-label=logs]))');
    (await shown('[role=tree] .note button')).click();
    await shown('[role=tree] [aria-label="app0.log"]');
  }
})()`;

const HOST_HEAP = `(() => {
  gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
})()`;

async function holdings({ page, electron }: Window): Promise<Record<string, number>> {
  const pid = electron?.process().pid ?? Number.NaN;
  await untilQuiet(pid);
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners } = await session.send('Memory.getDOMCounters');
  await session.detach();
  return {
    "the host's heap, in MB": Number(await electron?.evaluate<number>(HOST_HEAP)) / 2 ** 20,
    "the page's heap, in MB": usedSize / 2 ** 20,
    'memory of all processes, in MB': megabytesOf(pid),
    'open files, sockets and processes': handlesOf(pid),
    "the host's timers and handles": Number(
      await electron?.evaluate<number>('process.getActiveResourcesInfo().length'),
    ),
    "the page's elements and listeners": nodes + jsEventListeners,
  };
}

export async function benchLeaks(user: User, report: Report): Promise<void> {
  const window = await Window.launch(user, ['--js-flags=--expose-gc']);
  try {
    await window.expand('web', 'Files', 'My Home', 'logs');
    await window.page.evaluate(rounds(WARM_UP));
    const first = await holdings(window);
    await window.page.evaluate(rounds(ROUNDS));
    for (const [what, after] of Object.entries(await holdings(window))) {
      const before = first[what] ?? Number.NaN;
      const most = what.endsWith('MB') ? MOST_HEAP_GROWTH : 1;
      report({
        job: `${ROUNDS} rounds of connect, browse and disconnect: ${what}`,
        measured: `${+after.toFixed(1)}, ${(after / before).toFixed(2)} × before them (${+before.toFixed(1)})`,
        target: `${most} ×`,
        met: after <= most * before,
      });
    }
  } finally {
    await window.quit();
  }
}
