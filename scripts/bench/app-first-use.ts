import type { User } from '../../e2e/support/user';
import { Window } from '../../e2e/support/window';
import type { Report } from './measure';
import { openTerminal } from './terminal';

const PLUGIN = {
  'hello/plugin.json': JSON.stringify({
    id: 'bench.hello',
    name: 'Hello',
    version: '1.0.0',
    main: 'index.js',
    popupMenus: [{ id: 'bench.hello.menu', actions: [{ id: 'bench.hello.say', label: 'Say Hello', class: 'say' }] }],
  }),
  'hello/index.js': "exports.say = ({ ui }) => ui.message('Hello from a plug-in');",
};

/** Whether any script that the page has compiled holds the text. */
async function pageHas({ page }: Window, query: string): Promise<boolean> {
  const session = await page.context().newCDPSession(page);
  const scripts: string[] = [];
  session.on('Debugger.scriptParsed', ({ scriptId, url }) => url.startsWith('yonder:') && scripts.push(scriptId));
  await session.send('Debugger.enable');
  const found = await Promise.all(
    scripts.map((scriptId) => session.send('Debugger.searchInContent', { scriptId, query })),
  );
  await session.detach();
  return found.some(({ result }) => result.length > 0);
}

/** Each plug-in's code runs in a thread. */
async function hostHasThread({ electron }: Window): Promise<boolean> {
  return Boolean(await electron?.evaluate<number>('process.report.getReport().workers.length'));
}

export async function benchFirstUse(user: User, report: Report): Promise<void> {
  const window = await Window.launch(user.write(PLUGIN), [`--plugin=${user.home}/hello`]);
  const parts = [
    {
      name: 'a plug-in',
      isLoaded: () => hostHasThread(window),
      async use() {
        await window.choose(window.row('notes.txt'), 'Say Hello');
        await window.messages.getByText('Hello from a plug-in').waitFor();
      },
    },
    {
      name: 'the editor',
      isLoaded: () => pageHas(window, 'cm-scroller'),
      async use() {
        await window.row('notes.txt').dblclick();
        await window.page.locator('.cm-content').waitFor();
      },
    },
    {
      name: 'the terminal',
      isLoaded: () => pageHas(window, 'xterm-viewport'),
      use: () => openTerminal(window, 'Local'),
    },
  ];
  try {
    await window.row('notes.txt').waitFor();
    for (const { name, isLoaded, use } of parts) {
      const wasEarly = await isLoaded();
      await use();
      if (!(await isLoaded())) throw new Error(`The bench can't tell when the code of ${name} loads.`);
      const target = 'on first use';
      report({
        job: `the code of ${name} loads`,
        measured: wasEarly ? 'before its use' : target,
        target,
        met: !wasEarly,
      });
    }
  } finally {
    await window.quit();
  }
}
