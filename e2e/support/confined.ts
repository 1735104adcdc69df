import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, type Page } from '@playwright/test';

/** The page has no Node or camera, runs only its own scripts, and reaches no other server. Leaves errors in its console. */
export async function expectConfined(page: Page, more?: (otherServer: string) => Promise<void>): Promise<void> {
  const asked: string[] = [];
  const server = createServer((request, response) => response.end(String(asked.push(request.url))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const otherServer = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  try {
    const seen = await page.evaluate(async (src) => {
      const add = (tag: string, fields: object) =>
        document.body.appendChild(Object.assign(document.createElement(tag), fields));
      const settled = (element: Element) =>
        new Promise((done) => {
          for (const name of ['load', 'error']) element.addEventListener(name, done);
        });
      add('script', { text: 'globalThis.ranInline = true' });
      await Promise.allSettled([
        fetch(src, { mode: 'no-cors' }),
        ...['script', 'img', 'iframe'].map((tag) => settled(add(tag, { src }))),
      ]);
      return {
        node: [typeof require, typeof process],
        ranInline: 'ranInline' in globalThis,
        camera: (await navigator.permissions.query({ name: 'camera' })).state,
      };
    }, otherServer);
    expect(seen).toEqual({ node: ['undefined', 'undefined'], ranInline: false, camera: 'denied' });
    await more?.(otherServer);
    expect(asked).toEqual([]);
  } finally {
    server.close().closeAllConnections();
  }
}
