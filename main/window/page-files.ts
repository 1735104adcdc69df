import { readFile } from 'node:fs/promises';
import { distPath } from '../host/folders';

const TYPES: Record<string, string> = { js: 'text/javascript', css: 'text/css', svg: 'image/svg+xml' };

/** They add what the page's own policy can't say, and hold a worker, which does not inherit that policy. */
export const PAGE_HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "script-src 'self'; connect-src 'self'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'permissions-policy': 'camera=(), microphone=(), geolocation=(), display-capture=()',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

export interface PageFile {
  type: string;
  content: string;
}

/** The page, at `/`, or one of its scripts, styles and icons. No other file can be named. */
export async function readPageFile(path: string): Promise<PageFile | undefined> {
  const type = path === '/' ? 'text/html' : TYPES[/^\/(?:parts\/)?[\w-]+\.(js|css|svg)$/.exec(path)?.[1] ?? ''];
  if (!type) return undefined;
  const file = distPath('renderer', path === '/' ? 'index.html' : path);
  const content = await readFile(file, 'utf8').catch(() => undefined);
  return content === undefined ? undefined : { type: `${type}; charset=utf-8`, content };
}
