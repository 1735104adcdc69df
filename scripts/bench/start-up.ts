import { Editor } from '../../app/profiles/editor';
import { User } from '../../e2e/support/user';
import { Window } from '../../e2e/support/window';
import { Store } from '../../main/store/store';
import { against, inTurns, ms, type Report, timed } from './measure';

async function busyUser(): Promise<User> {
  const user = new User();
  const store = await Store.open(user.data);
  await store.update((draft) => {
    const editor = new Editor(draft, [], []);
    const pools = Array.from({ length: 100 }, (_, n) => editor.addPool({ name: `Pool ${n}`, family: 'files' }));
    for (let n = 0; n < 5000; n++)
      editor.addFilter(pools[n % 100] ?? '', { name: `Filter ${n}`, strings: [`/var/log/app${n}/*.log`] });
    for (let n = 0; n < 1000; n++) {
      const id = editor.addConnection({ name: `host${n}`, host: '127.0.0.1', user: 'ops', systemType: 'linux' });
      editor.setPoolUse(pools[n % 100] ?? '', id, true);
    }
  });
  await store.close();
  return user;
}

async function timeWindow(user: User): Promise<number> {
  const start = Date.now();
  const window = await Window.launch(user);
  // The page's own clock, as Playwright looks only now and then.
  const drawn = await window.page.evaluate<number>(`new Promise((resolve) => new PerformanceObserver((list) => {
    const [paint] = list.getEntriesByName('first-contentful-paint');
    if (paint) resolve(performance.timeOrigin + paint.startTime);
  }).observe({ type: 'paint', buffered: true }))`);
  await window.quit();
  return drawn - start;
}

export async function benchStartUp(report: Report): Promise<void> {
  const users = [new User(), await busyUser()];
  const ways = { window: timeWindow, command: (user: User): Promise<number> => timed(() => user.json('tree')) };
  for (const [way, measure] of Object.entries(ways)) {
    const [empty = 0, busy = 0] = await inTurns(11, ...users.map((user) => () => measure(user)));
    const measured = `adds ${ms(busy - empty)}: ${against(busy, empty, 'an empty store')}`;
    report({
      job: `1,000 connections, 5,000 filters: start of the ${way}`,
      measured,
      target: 'adds 300 ms',
      met: busy - empty < 300,
    });
  }
}
