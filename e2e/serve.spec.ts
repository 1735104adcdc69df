import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { chromium } from '@playwright/test';
import { WebSocket } from 'ws';
import { killTree } from './hosts/processes';
import { expect, test } from './support/fixtures';
import { addHostAndReadFile } from './support/journey';
import type { User } from './support/user';
import { Window } from './support/window';

async function start(user: User, atEnd: (end: () => unknown) => void, ...args: string[]) {
  const child = user.spawn(...args);
  atEnd(() => killTree(child));
  const [line] = await once(createInterface(child.stdout), 'line');
  return { child, address: new URL(line) };
}

async function statusOf(url: URL | string, headers = {}): Promise<number> {
  const [response] = await once(request(url, { headers }).end(), 'response');
  return response.resume().statusCode;
}

function opens(url: string, origin?: string): Promise<boolean> {
  const socket = new WebSocket(url, { origin });
  return once(socket, 'open')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.terminate());
}

test('the same window works in Chromium', async ({ user, startServer, atEnd }) => {
  const server = await startServer();
  const browser = await chromium.launch({ executablePath: '/usr/bin/chromium', env: user.env });
  atEnd(() => browser.close());
  const window = new Window(await browser.newPage());
  const first = await start(user, atEnd, 'serve');
  await window.page.goto(first.address.href);
  await addHostAndReadFile(window, user, server);
  const saving = window.page.waitForEvent('download');
  await window.chooseForWindow('Export Table as CSV…');
  const saved = await saving;
  expect(saved.suggestedFilename()).toBe('build box css.csv');
  expect(readFileSync(await saved.path(), 'utf8')).toContain('\r\n"main.css",2048,');

  const { page } = window;
  await window.choose(window.node('build box', 'main.css'), 'Add to Scratchpad');
  await window.chooseForWindow('Settings');
  await page.getByLabel('Theme').selectOption('Dark');
  await page.getByRole('option', { name: 'main.css' }).dblclick();
  await page.getByRole('textbox', { name: 'Text' }).press('y');
  await page.keyboard.press('Control+f');
  await page.getByLabel('Regex').check();
  await page.getByRole('textbox', { name: 'Find' }).pressSequentially('^yx+$');
  await expect(page.locator('.match-count')).toHaveText('1 match');
  expect(window.errors).toEqual([]);

  await window.chooseForWindow('Quit');
  await window.fill('Quit Yonder?', {}, 'Quit');
  await expect(window.page.getByRole('alert')).toContainText('Yonder has stopped');
  const second = await start(user, atEnd, 'serve');
  expect(second.address.search).not.toBe(first.address.search);
  await window.page.goto(second.address.href);
  await expect(window.node('build box')).toBeVisible();
  await expect(page.getByRole('option', { name: 'main.css' })).toBeVisible();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(27, 29, 34)');
});

test('a request without the token, from another origin or for another host is refused', async ({ user, atEnd }) => {
  const { address } = await start(user, atEnd, 'serve');
  const { origin, search, host, hostname } = address;
  expect(hostname).toBe('127.0.0.1');
  expect(await statusOf(address)).toBe(200);
  expect(await statusOf(`${origin}/`)).toBe(403);
  expect(await statusOf(`${origin}/main.js?token=${'0'.repeat(48)}`)).toBe(403);
  expect(await statusOf(address, { origin: 'http://127.0.0.1:1' })).toBe(403);
  expect(await statusOf(address, { host: `other.test:${address.port}` })).toBe(403);
  expect(await statusOf(`${origin}/..%2fcli/yonder.js${search}`)).toBe(404);
  expect(await opens(`ws://${host}/socket${search}`, origin)).toBe(true);
  expect(await opens(`ws://${host}/socket`, origin)).toBe(false);
  expect(await opens(`ws://${host}/socket${search}`, 'http://127.0.0.1:1')).toBe(false);
  expect(await user.run('serve', '--port', address.port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in use'),
  });
});

test('without a display, yonder says so and serves', async ({ user, atEnd }) => {
  user.env.DISPLAY = '';
  const { child, address } = await start(user, atEnd);
  expect(String(await once(child.stderr, 'data'))).toMatch(/^There is no display[^\n]*\n$/);
  expect(await statusOf(address)).toBe(200);
});
