import { app, BrowserWindow } from 'electron';
import * as z from 'zod';

const handedOver = z.object({ urls: z.array(z.string()) });

/** Whether another instance with this data folder runs, and has been given the links. */
export function handOverUrls(urls: string[]): boolean {
  return !app.requestSingleInstanceLock({ urls });
}

function raiseWindow(): void {
  const [window] = BrowserWindow.getAllWindows();
  if (window?.isMinimized()) window.restore();
  window?.focus();
}

/** Hears later instances, and macOS, which tells of the link that started the app before the app is ready. */
export function onUrl(listener: (url: string) => void): void {
  const receive = (url: string): void => {
    listener(url);
    raiseWindow();
  };
  app.on('second-instance', (_event, _argv, _folder, data) => handedOver.safeParse(data).data?.urls.forEach(receive));
  app.on('open-url', (event, url) => {
    event.preventDefault();
    receive(url);
  });
}
