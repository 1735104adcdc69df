// One instance runs for each data folder. A later one hands over what it was asked for, and ends.
import { app, BrowserWindow } from 'electron';
import * as z from 'zod';
import type { Launch } from '../desktop/desktop';
import type { LaunchOptions } from '../host/launch-options';

const handedOver = z.object({
  urls: z.array(z.string()).default([]),
  location: z.string().optional(),
  sshConfig: z.string().optional(),
  plugins: z.array(z.string()).default([]),
});

/** Whether another instance runs, and has been given the options. */
export function handOver(options: LaunchOptions): boolean {
  return !app.requestSingleInstanceLock(options);
}

function raiseWindow(): void {
  const [window] = BrowserWindow.getAllWindows();
  if (window?.isMinimized()) window.restore();
  window?.focus();
}

/** Hears later instances, and macOS, which tells of the link that started the app before the app is ready. */
export function hearLaunches(
  own: LaunchOptions,
  onUrl: (url: string) => void,
  onLaunch: (launch: Launch) => void,
): void {
  app.on('second-instance', (_event, _argv, folder, data) => {
    raiseWindow();
    const other = handedOver.safeParse(data).data;
    if (!other) return;
    const { urls, location, sshConfig = own.sshConfig, plugins } = other;
    urls.forEach(onUrl);
    const hasOtherOptions = sshConfig !== own.sshConfig || plugins.some((plugin) => !own.plugins?.includes(plugin));
    onLaunch({ location, folder, hasOtherOptions });
  });
  app.on('open-url', (event, url) => {
    event.preventDefault();
    onUrl(url);
    raiseWindow();
  });
}
