import type { IncomingMessage } from 'node:http';
import { get } from 'node:https';
import { messageOf, throwIfAborted, YonderError } from '../../app/errors';
import { printable, quoted } from '../../app/text/printable';
import { formatBytes } from '../../app/tree/properties';

const MOST_REDIRECTS = 5;
const LONGEST_SILENCE_MS = 30_000;

function ask(url: URL, signal: AbortSignal): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const request = get(
      url,
      { signal, timeout: LONGEST_SILENCE_MS, headers: { 'cache-control': 'no-cache' } },
      resolve,
    );
    request.on('error', reject).on('timeout', () => request.destroy(new Error('the server was silent for 30 s')));
  });
}

async function follow(url: URL, limit: number, signal: AbortSignal, redirects = 0): Promise<Buffer> {
  const response = await ask(url, signal);
  try {
    const { statusCode: status = 0, headers } = response;
    if (status >= 300 && status < 400 && headers.location) {
      const next = new URL(headers.location, url);
      if (next.protocol !== 'https:') throw new YonderError('denied', 'it redirects to an address that is not https');
      if (redirects === MOST_REDIRECTS) throw new YonderError('protocol', 'it redirects too often');
      return follow(next, limit, signal, redirects + 1);
    }
    if (status !== 200) throw new YonderError(status === 404 ? 'not-found' : 'failed', `the server answers ${status}`);
    const tooLarge = new YonderError('too-large', `it is larger than ${formatBytes(limit)}`);
    if (Number(headers['content-length']) > limit) throw tooLarge;
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > limit) throw tooLarge;
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    response.destroy();
  }
}

/** Over https alone, with the certificate checked. */
export function download(url: URL, limit: number, signal: AbortSignal): Promise<Buffer> {
  return follow(url, limit, signal).catch((cause: unknown) => {
    throwIfAborted(signal);
    const code = cause instanceof YonderError ? cause.code : 'unreachable';
    throw new YonderError(code, `Cannot download ${quoted(url.href)}: ${printable(messageOf(cause))}.`, { cause });
  });
}
