import { execFile, spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { chromium, expect } from '@playwright/test';
import { isRoot } from '../hosts/account';
import { scratchFolder } from '../hosts/scratch';
import { ROOT, type User } from './user';
import { Window } from './window';

const run = promisify(execFile);

/** Builds the deb, and unpacks it outside the checkout. Resolves to what stands for `/`. */
export async function unpackDeb(): Promise<string> {
  const [output, root] = [scratchFolder('release'), scratchFolder('installed')];
  await run(process.execPath, [join(ROOT, 'scripts/run.mjs'), 'package', '--quick', output]);
  const deb = readdirSync(output).find((name) => name.endsWith('.deb'));
  await run('dpkg-deb', ['--extract', join(output, deb), root]);
  return root;
}

/** The packaged app refuses the inspector that Playwright's own launch needs, so only its page is attached to. */
export function startPackaged(root: string, user: User, ...args: string[]) {
  const flags = ['--remote-debugging-port=0', ...(isRoot ? ['--no-sandbox'] : [])];
  const app = spawn(join(root, 'opt/Yonder/yonder-window'), [...flags, ...args], { env: user.env, cwd: user.home });
  const printed: string[] = [];
  app.stdout.on('data', (text) => printed.push(String(text)));
  const address = new Promise<string>((resolve, reject) => {
    app.on('exit', () => reject(new Error(`The app ended:\n${printed.join('\n')}`)));
    createInterface(app.stderr).on('line', (line) => {
      printed.push(line);
      if (line.startsWith('DevTools listening on ')) resolve(line.split(' ').at(-1));
    });
  });
  const window = address.then(async (at) => {
    // Playwright can wait for ever on a page that it meets before its first load.
    const pages = async () => (await fetch(`http://${new URL(at).host}/json/list`)).json();
    const loaded = expect.objectContaining({ url: 'yonder://window/', title: expect.stringContaining('Yonder') });
    await expect.poll(pages, { timeout: 30_000 }).toContainEqual(loaded);
    // Electron 25 refuses Playwright's settings for downloads.
    const [context] = (await chromium.connectOverCDP(at, { noDefaults: true })).contexts();
    return new Window(context.pages()[0]);
  });
  return { app, printed, window };
}

export const desktopEntryOf = (root: string): string =>
  readFileSync(join(root, 'usr/share/applications/yonder.desktop'), 'utf8');

/** Does what the desktop does for a click on a link, and waits for that process to end. */
export async function clickLink(root: string, user: User, ...words: string[]): Promise<void> {
  const [program, ...args] = /^Exec=(.*)$/m.exec(desktopEntryOf(root))[1].split(' ');
  const filled = args.flatMap((word) => (word === '%U' ? words : [word]));
  await run(join(root, program), filled, { env: user.env, cwd: user.home, timeout: 30_000 });
}
