import { app, BrowserWindow, dialog, shell } from 'electron';
import { delay } from '../../app/abort';
import { messageOf } from '../../app/errors';
import { BUILTINS } from '../builtins';
import { dataFolder, electronFolder } from '../host/folders';
import { Host } from '../host/host';
import { readLaunchOptions } from '../host/launch-options';
import { onInterrupt } from '../host/signals';
import { secretFiles } from '../store/secret-file';
import { urlInboxOf } from '../urls/inbox';
import { registerPageScheme } from './confine';
import { ElectronDesktop } from './desktop';
import { handOver, hearLaunches } from './instance';
import { keyStoreCipher } from './key-store';
import { offerTextMenu } from './text-menu';
import { openWindow, serveWindow } from './window';

const LONGEST_GOODBYE_MS = 3000;

async function start(): Promise<void> {
  // Electron would show a user's .asar files as folders, and look for one in every path.
  process.noAsar = true;
  const folder = dataFolder();
  app.setPath('userData', electronFolder());
  const { urls, ...options } = readLaunchOptions(process.argv);
  if (handOver({ ...options, urls })) return app.exit();
  registerPageScheme();
  const desktop = new ElectronDesktop();
  // The page fills the menus. They are there from the start, so that it need not make room for them.
  desktop.showMenuBar([]);
  app.on('web-contents-created', (_event, contents) => offerTextMenu(contents));
  const opening = openWindow(folder);
  // The host starts while the page's process comes up.
  const starting = opening.then(() =>
    Host.start({
      ...options,
      dataFolder: folder,
      builtins: BUILTINS,
      desktop,
      quit: () => app.quit(),
      trash: (path) => shell.trashItem(path),
      async openExternally(path) {
        const fault = await shell.openPath(path);
        if (fault) throw new Error(fault);
      },
      secrets: secretFiles(folder, keyStoreCipher),
      onOutput: (stream, text) => process[stream].write(text),
    }),
  );
  const receive = (url: string): void => void starting.then((host) => urlInboxOf(host).add(url));
  urls.forEach(receive);
  hearLaunches(options, receive, (launch) => desktop.takeOver(launch));
  const opened = await opening;
  const serving = serveWindow(opened, starting);
  const host = await starting;
  host.watch();
  // Being told to end by the system is no time for a question.
  onInterrupt(() => {
    void opened.saveBounds();
    for (const window of BrowserWindow.getAllWindows()) window.destroy();
    app.quit();
  });
  app.on('window-all-closed', () => app.quit());
  // It can come twice, and the second must not cut the first short.
  let isClosing = false;
  app.on('will-quit', (event) => {
    event.preventDefault();
    if (isClosing) return;
    isClosing = true;
    // A launch from now on must open its own window.
    app.releaseSingleInstanceLock();
    void Promise.race([host.close(), delay(LONGEST_GOODBYE_MS)]).finally(() => app.exit());
  });
  await serving;
}

start().catch((error: unknown) => {
  dialog.showErrorBox("Yonder can't start", messageOf(error));
  app.exit(1);
});
