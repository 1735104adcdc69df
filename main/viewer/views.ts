import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { LineStart, VIEWER_CALLS } from '../../app/contract/viewer';
import { throwIfAborted, YonderError } from '../../app/errors';
import type { Call, Handlers } from '../window/call';
import { LiveFile } from './live-file';
import { find, findLine, type ScanOptions } from './scan';
import { sourceOf } from './source';

const FOLLOW_EVERY_MS = 250;
const PROGRESS_EVERY_MS = 100;

interface View {
  file: LiveFile;
  /** The lines that were counted, and the content and encoding that they hold for. */
  lines?: { key: string; known: LineStart[] };
}

const views = new Map<string, View>();

function viewOf(id: string): View {
  const view = views.get(id);
  if (!view) throw new YonderError('invalid', 'The file is no longer open. Reload it.');
  return view;
}

function scanFor({ signal, send }: Call<number>): ScanOptions {
  let last = Date.now();
  return {
    signal,
    async onProgress(offset) {
      if (Date.now() - last < PROGRESS_EVERY_MS) return;
      last = Date.now();
      await send(offset);
    },
  };
}

export const VIEWS: Handlers<keyof typeof VIEWER_CALLS> = {
  async openView({ asRoot, ...place }, call) {
    // The encodings load while the first request is on its way.
    const [{ file, head }, { detectFormat }] = await Promise.all([
      LiveFile.open(sourceOf(call, place, asRoot), call.signal),
      nextTurn().then(() => import('../editor/text-file')),
    ]);
    const format = detectFormat(head, call.host.connection(place.connection).charset, head.length < file.size);
    const view = randomUUID();
    views.set(view, { file });
    try {
      await call.send({ view, size: file.size, head: head.toString('base64'), encoding: format?.encoding });
      throwIfAborted(call.signal);
      await once(call.signal, 'abort');
    } finally {
      views.delete(view);
    }
  },
  readView: async ({ view, offset, length }) => (await viewOf(view).file.read(offset, length)).toString('base64'),
  async followView({ view }, { send, signal }) {
    const { file } = viewOf(view);
    await send({ kind: 'grown', size: file.size });
    for await (const change of file.follow(FOLLOW_EVERY_MS, signal)) await send(change);
  },
  async findInView({ view, from, backwards, text, encoding, matchCase }, call) {
    const { hexNeedle, textNeedle } = await import('./needle');
    const needle = encoding === undefined ? hexNeedle(text) : textNeedle(text, encoding, matchCase);
    return find(viewOf(view).file, needle, from, backwards, scanFor(call));
  },
  async findLineInView({ view: id, line, encoding }, call) {
    const { encode } = await import('./needle');
    const view = viewOf(id);
    const key = `${view.file.generation} ${encoding}`;
    if (view.lines?.key !== key) view.lines = { key, known: [] };
    return findLine(view.file, line, encode('\n', encoding), view.lines.known, scanFor(call));
  },
};
