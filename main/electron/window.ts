import { BrowserWindow, nativeTheme, type WebContents } from 'electron';
import type { Channel } from '../../app/contract/messages';
import { unkeptQuestion } from '../editor/host-drafts';
import { quitQuestion } from '../file-actions/quit';
import { distPath } from '../host/folders';
import type { Host } from '../host/host';
import { mayEndTerminals, terminalsOf } from '../terminal/open-terminals';
import { attachWindow } from '../window/attach';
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
    const question = unkeptQuestion(host) ?? quitQuestion(host.transfers.state);
    // A second try while the question shows closes anyway, in case the page no longer answers.
    if ((!question && terminalsOf(host).size === 0) || isAsking) return;
    event.preventDefault();
    isAsking = true;
    (question ? host.ui.confirm(question) : mayEndTerminals(host)).then(
      (isSure) => {
        if (isSure) window.close();
        isAsking = false;
      },
      () => window.close(),
    );
  });
}

/** A page that missed its window's first size would stay blank until the next. */
async function ensurePageHasSize(window: BrowserWindow): Promise<void> {
  const area = await window.webContents.executeJavaScript('innerWidth * innerHeight').catch(() => undefined);
  if (area !== 0 || window.isDestroyed()) return;
  const { width, height } = window.getBounds();
  window.setSize(width + 1, height);
}

/** The page loads while the host starts. */
export async function openWindow(starting: Promise<Host>): Promise<void> {
  const window = new BrowserWindow({
    width: 1280,
    height: 800,
    minWidth: 720,
    minHeight: 440,
    title: 'Yonder',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d22' : '#ffffff',
    webPreferences: {
      preload: distPath('electron', 'preload.js'),
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
    },
  });
  const contents = window.webContents;
  confineSession(contents.session);
  confinePage(contents);
  contents.on('did-navigate', async () => {
    const channel = channelOf(contents);
    attachWindow(await starting, channel);
  });
  contents.on(
    'render-process-gone',
    (_event, { reason }) => (reason === 'crashed' || reason === 'oom') && contents.reload(),
  );
  await window.loadURL(PAGE_URL);
  askBeforeClosing(window, await starting);
  await ensurePageHasSize(window);
}
