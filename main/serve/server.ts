import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Channel } from '../../app/contract/messages';
import { YonderError } from '../../app/errors';
import type { Host } from '../host/host';
import { attachWindow } from '../window/attach';
import { PAGE_HEADERS, readPageFile } from '../window/page-files';

const LARGEST_MESSAGE = 128 << 20;
/** Only in a browser can another page open this one. In Electron, the policy would cost a second process at each start. */
const HEADERS = { ...PAGE_HEADERS, 'cross-origin-opener-policy': 'same-origin' };

/** The path that was asked for, if the request has the token and comes from our own page. */
function admittedPath({ url = '', headers, socket }: IncomingMessage, token: string): string | undefined {
  const [whole = '', query] = url.split('?');
  const [, inPath, path = whole] = /^\/([0-9a-f]+)(\/.+)$/.exec(whole) ?? [];
  const given = Buffer.from(inPath ?? new URLSearchParams(query).get('token') ?? '');
  const hasToken = given.length === token.length && timingSafeEqual(given, Buffer.from(token));
  const isOurHost = ['127.0.0.1', 'localhost'].some((name) => headers.host === `${name}:${socket.localPort}`);
  const isOurOrigin = headers.origin === undefined || headers.origin === `http://${headers.host}`;
  return hasToken && isOurHost && isOurOrigin ? path : undefined;
}

async function respond(request: IncomingMessage, response: ServerResponse, token: string): Promise<void> {
  const path = admittedPath(request, token);
  const file = path === undefined ? undefined : await readPageFile(path);
  if (!file) {
    const [status, text] =
      path === undefined ? [403, 'Open the whole address that yonder printed.'] : [404, 'There is no such page.'];
    response.writeHead(status, { ...HEADERS, 'content-type': 'text/plain' }).end(text);
    return;
  }
  // The token travels in each path, where a module's imports inherit it. A cookie would also go to every other port.
  const content = path === '/' ? file.content.replace(/\b(href|src)="([^"]+)"/g, `$1="/${token}/$2"`) : file.content;
  response.writeHead(200, { ...HEADERS, 'content-type': file.type }).end(content);
}

function channelOf(socket: WebSocket): Channel {
  socket.on('error', () => socket.terminate());
  return {
    send: (text) => socket.send(text),
    onMessage: (listener) => socket.on('message', (data) => listener(String(data))),
    onClose: (listener) => socket.on('close', listener),
  };
}

/** Shows the window in a browser, on loopback only. Resolves to its address, which holds this run's token. */
export async function serve(host: Host, port = 0): Promise<string> {
  const token = randomBytes(24).toString('hex');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE });
  const server = createServer(
    (request, response) => void respond(request, response, token).catch(() => response.destroy()),
  );
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (admittedPath(request, token) !== '/socket' || request.headers.origin === undefined) {
      socket.end('HTTP/1.1 403 Forbidden\r\nconnection: close\r\n\r\n');
    } else sockets.handleUpgrade(request, socket, head, (opened) => attachWindow(host, channelOf(opened)));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw new YonderError(
      'failed',
      `Port ${port} ${code === 'EADDRINUSE' ? 'is in use' : `can't be used (${code})`}. Choose another with --port.`,
    );
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`;
}
