import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { YonderError } from '../../../app/errors';
import { quoted } from '../../../app/text/printable';
import { distPath } from '../../host/folders';
import { type LaunchOptions, toArguments } from '../../host/launch-options';
import { onInterrupt } from '../../host/signals';
import { urlInboxOf } from '../../urls/inbox';
import { type GlobalOptions, launchOptionsOf, startHost } from '../context';
import { parsePort } from '../lookup';
import { hasElectronPackage, officialElectron } from '../official-electron';

const LONGEST_DOWNLOAD_MS = 180_000;

const interrupted = (): Promise<void> => new Promise(onInterrupt);

async function serveUntilInterrupted(options: LaunchOptions, port?: number, json = false): Promise<void> {
  const { serve } = await import('../../serve/server');
  const host = await startHost({ ...options, quit: () => process.emit('SIGTERM') }, json);
  try {
    const address = await serve(host, port);
    host.watch();
    for (const url of options.urls ?? []) urlInboxOf(host).add(url);
    process.stdout.write(`${json ? JSON.stringify({ address }) : address}\n`);
    await interrupted();
  } finally {
    await host.close();
  }
}

/** Resolves when the window closes, or at once to the reason why there can be none. */
async function openWindow(options: LaunchOptions): Promise<string | undefined> {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return 'There is no display';
  // In a package, the command runs on the app's own Electron.
  const electron = process.versions.electron
    ? process.execPath
    : officialElectron({ cwd: distPath(), timeout: LONGEST_DOWNLOAD_MS });
  if (!electron)
    return hasElectronPackage() ? "Electron can't be downloaded here" : 'The npm package "electron" is not installed';
  // Chromium refuses to run as root with its own sandbox.
  const sandbox = process.getuid?.() === 0 || process.env.YONDER_NO_SANDBOX ? ['--no-sandbox'] : [];
  const child = spawn(electron, [distPath('..'), ...sandbox, ...toArguments(options)], { stdio: 'inherit' });
  let wasStopped = false;
  void interrupted().then(() => {
    wasStopped = child.kill();
  });
  const [status, signal] = await once(child, 'exit');
  return status === 0 || wasStopped ? undefined : `Electron ended with ${signal ?? `status ${status}`}`;
}

/** An `ssh://` link is no location: it opens a terminal. */
function windowOptionsOf(command: Command, location?: string): LaunchOptions {
  if (location && /^ssh:\/\//i.test(location)) return { ...launchOptionsOf(command), urls: [location] };
  return launchOptionsOf(command, location);
}

export function addWindowCommands(program: Command): void {
  program.argument('[location]', 'where the window opens').action(async (location: string | undefined) => {
    if (location !== undefined && !/[:/\\]/.test(location) && !existsSync(location)) {
      throw new YonderError(
        'usage',
        `${quoted(location)} is neither a command nor a location. "yonder --help" lists the commands.`,
      );
    }
    if (program.args.length > 1) {
      throw new YonderError('usage', `${quoted(location ?? '')} is not a command. "yonder --help" lists the commands.`);
    }
    const options = windowOptionsOf(program, location);
    const obstacle = await openWindow(options);
    if (obstacle === undefined) return;
    process.stderr.write(`${obstacle}, so Yonder runs in your browser instead. Open this address:\n`);
    await serveUntilInterrupted(options, undefined, program.opts<GlobalOptions>().json);
  });
  program
    .command('serve [location]')
    .description('show the window in a browser, on loopback, and print its address')
    .option('--port <port>', 'the default, or 0, is a free one', (text) => (text === '0' ? 0 : parsePort(text)))
    .action((location: string | undefined, { port }: { port?: number }, command: Command) =>
      serveUntilInterrupted(windowOptionsOf(command, location), port, command.optsWithGlobals<GlobalOptions>().json),
    );
}
