import { test as base, expect } from '@playwright/test';
import { withDisplay } from '../hosts/display';
import { Link } from '../hosts/link';
import { removeScratchFolders } from '../hosts/scratch';
import { Sshd, type SshdOptions } from '../hosts/sshd';
import { User } from './user';
import { Window } from './window';

interface Fixtures {
  /** Ends something when the test is over, the last one first. */
  atEnd(end: () => unknown): void;
  user: User;
  startServer(options?: SshdOptions): Promise<Sshd>;
  /** A server that the user's ssh config knows as `web1`. */
  web1: Sshd;
  /** A way to a server that the test can stall or cut. */
  linkTo(server: Sshd): Promise<Link>;
  launch(options?: { as?: User; args?: string[] }): Promise<Window>;
}

export const test = base.extend<Fixtures, { display: undefined }>({
  // On a shared one, another test's window comes and goes under the pointer, and that ends a drag.
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  display: [({}, use) => withDisplay(() => use(undefined)), { scope: 'worker', auto: true }],
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  async atEnd({}, use) {
    const ends: (() => unknown)[] = [];
    await use((end) => ends.unshift(end));
    for (const end of ends) await end();
    removeScratchFolders();
  },
  user: ({ atEnd: _ }, use) => use(new User()),
  startServer: ({ atEnd }, use) =>
    use(async (options) => {
      const server = await Sshd.start(options);
      atEnd(() => server.stop());
      return server;
    }),
  linkTo: ({ atEnd }, use) =>
    use(async ({ port }) => {
      const link = await Link.open(port);
      atEnd(() => link.close());
      return link;
    }),
  async web1({ startServer, user }, use) {
    const server = await startServer();
    user.sshConfig(server.hostBlock('web1'));
    await use(server);
  },
  async launch({ user, atEnd }, use, info) {
    const windows: Window[] = [];
    await use(async ({ as = user, args } = {}) => {
      const window = await Window.launch(as, args);
      windows.push(window);
      atEnd(() => window.quit());
      return window;
    });
    if (info.status !== info.expectedStatus)
      await windows
        .at(-1)
        ?.page.screenshot({ path: info.outputPath('window.png') })
        .catch(() => {});
    expect(windows.flatMap(({ errors }) => errors)).toEqual([]);
  },
});

export { expect };
