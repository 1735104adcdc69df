import { app, BrowserWindow, nativeTheme, screen, type WebContents } from 'electron';
import { delay } from '../../app/abort';
import type { Settings } from '../../app/contract/desktop';
import type { Channel } from '../../app/contract/messages';
import { belongingsOf } from '../desktop/belongings';
import { isIdle, mayQuit } from '../desktop/quit';
import { settingsIn } from '../desktop/settings';
import { distPath } from '../host/folders';
import type { Host } from '../host/host';
import { attachWindow } from '../window/attach';
import { fitInto, keepSavingBounds, readBounds } from './bounds';
import { confinePage, confineSession, isOurPage, PAGE_URL } from './confine';

/** Lasts as long as the page: a reload gets a new one. What comes before the host listens waits for it. */
function channelOf(contents: WebContents): Channel {
  const early: string[] = [];
  let deliver = (text: string): void => void early.push(text);
  contents.ipc.removeAllListeners('yonder');
  contents.ipc.on('yonder', ({ senderFrame }, text: unknown) => {
    if (typeof text === 'string' && isOurPage(senderFrame)) deliver(text);
  });
  return {
    send: (text) => contents.isDestroyed() || contents.send('yonder', text),
    onMessage(listener) {
      deliver = listener;
      for (const text of early.splice(0)) listener(text);
    },
    onClose(listener) {
      if (contents.isDestroyed()) listener();
      else contents.once('did-navigate', listener).once('destroyed', listener);
    },
  };
}

function askBeforeClosing(window: BrowserWindow, host: Host): void {
  let isAsking = false;
  window.on('close', (event) => {
    // A second try while the question shows closes anyway, in case the page no longer answers.
    if (isIdle(host) || isAsking) return;
    event.preventDefault();
    isAsking = true;
    mayQuit(host, host.ui).then(
      (isSure) => {
        if (isSure) window.close();
        isAsking = false;
      },
      () => window.close(),
    );
  });
}

const NUDGE_MS = 200;

/** A page that missed its window's first size would stay blank until the next, so it gets one for a moment. */
async function ensurePageHasSize(window: BrowserWindow): Promise<void> {
  const area = await window.webContents.executeJavaScript('innerWidth * innerHeight').catch(() => undefined);
  if (area !== 0 || window.isDestroyed()) return;
  const [{ width, height }, wasMaximized] = [window.getNormalBounds(), window.isMaximized()];
  window.setSize(width + 1, height);
  await delay(NUDGE_MS);
  // The user may have resized it meanwhile.
  if (window.isDestroyed() || window.getNormalBounds().width !== width + 1) return;
  window.setSize(width, height);
  if (wasMaximized) window.maximize();
}

export interface LoadingWindow {
  window: BrowserWindow;
  settings: Settings;
  loaded: Promise<void>;
  saveBounds(): Promise<void>;
}

export async function openWindow(dataFolder: string): Promise<LoadingWindow> {
  const [bounds, { value: settings }] = await Promise.all([
    readBounds(dataFolder),
    settingsIn(dataFolder).read(),
    app.whenReady(),
  ]);
  nativeTheme.themeSource = settings.theme;
  const window = new BrowserWindow({
    width: 1280,
    height: 800,
    ...(bounds && fitInto(bounds, screen.getDisplayMatching(bounds).workArea)),
    minWidth: 720,
    minHeight: 440,
    title: 'Yonder',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d22' : '#ffffff',
    webPreferences: {
      preload: distPath('electron', 'preload.js'),
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
      v8CacheOptions: 'bypassHeatCheck',
    },
  });
  if (bounds?.maximized) window.maximize();
  confineSession(window.webContents.session);
  confinePage(window.webContents);
  return { window, settings, loaded: window.loadURL(PAGE_URL), saveBounds: keepSavingBounds(window, dataFolder) };
}

/** Must be called in the turn that opened the window. */
export async function serveWindow(loading: LoadingWindow, starting: Promise<Host>): Promise<void> {
  const { window, loaded, saveBounds } = loading;
  const contents = window.webContents;
  let { settings } = loading;
  const apply = (changed = settings): void => {
    settings = changed;
    nativeTheme.themeSource = settings.theme;
    if (!contents.isDestroyed()) contents.setZoomFactor(settings.zoom / 100);
  };
  contents.on('did-navigate', async () => {
    const channel = channelOf(contents);
    apply();
    attachWindow(await starting, channel);
  });
  contents.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') contents.reload();
    belongingsOf(await starting).log.write('error', `The page ended: ${reason}`);
  });
  const [host] = await Promise.all([starting, loaded]);
  belongingsOf(host).settings.changed.on(apply);
  host.closers.add(saveBounds);
  askBeforeClosing(window, host);
  await ensurePageHasSize(window);
}
