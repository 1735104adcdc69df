// What holds for Yonder however it was installed.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from '@playwright/test';
import { killTree } from '../hosts/processes';
import type { Sshd } from '../hosts/sshd';
import { ROOT } from './user';
import type { Window } from './window';

export const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => lstatSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .sort();

/** A packer may drop a file for its name alone. The window's parts are named by hashes, which differ between builds. */
export function expectAllThatWasBuilt(app: string): void {
  const namesIn = (folder: string) => filesIn(join(folder, 'dist')).map((path) => path.replace(/parts\/.*/, 'part'));
  expect(namesIn(app)).toEqual(namesIn(ROOT));
  const notices = readFileSync(join(app, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices).toMatch(/^== react \S+ \(MIT\)\n\nMIT License\n\nCopyright/m);
}

export async function outputOf(child: ChildProcess): Promise<string> {
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

/** Only a page that has loaded asks for the location, and the browser mode would print its address. */
export async function expectWindowOn(server: Sshd, start: () => ChildProcess): Promise<void> {
  const disconnected = () => expect.poll(() => server.sessions()).toEqual([]);
  await disconnected();
  const command = start();
  try {
    const printed = text(command.stdout);
    await expect.poll(() => server.sessions().length, { timeout: 30_000 }).toBeGreaterThan(0);
    command.kill();
    expect(await once(command, 'exit')).toEqual([0, null]);
    expect(await printed).not.toContain('http:');
  } finally {
    await killTree(command);
  }
  await disconnected();
}

/** The newest of `count` terminals has the focus, and a shell whose home is `home`. */
export async function expectShellAt({ page }: Window, home: string, count = 1): Promise<void> {
  await expect(page.getByRole('tablist', { name: 'Terminals' }).getByRole('tab')).toHaveCount(count);
  await expect(page.getByLabel('Terminal input')).toBeFocused();
  await page.keyboard.insertText('echo "at $HOME$ELECTRON_RUN_AS_NODE."');
  await page.keyboard.press('Enter');
  await expect(page.locator('.xterm-rows')).toContainText(`at ${home}.`);
}
