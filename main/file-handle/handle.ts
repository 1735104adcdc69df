import { abortable, onAbort } from '../../app/abort';
import type { FileHandle, FileProvider } from '../../app/api/types/files';
import { throwIfAborted, toErrorData, YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import { tooLarge } from '../connectors/files/read-file';
import { explain, ignore, Refusal } from '../connectors/files/refusal';
import { checked, SystemProvider } from '../connectors/files/system-provider';
import { utf8Names } from '../connectors/names';
import { lend } from '../plugins/runtime/lent';
import { Cursor, LARGEST_READ } from './cursor';
import { providerStorage } from './provider-storage';
import { type Access, type Storage, systemStorage } from './storage';

interface HandleOptions {
  name?: string;
  signal?: AbortSignal;
  /** The file was created, or changes to it were flushed. */
  onChange?(): void;
}

class IOError extends YonderError {
  override name = 'IOError';
}

let lastNumber = 0;

function failure(cause: unknown, verb: string, path: string): IOError {
  const { code, message } = toErrorData(explain(cause, `${verb} ${quoted(path)}`));
  return new IOError(code, message, { cause });
}

function accessOf(mode: string): Access {
  if (!/^[rwa](\+?[bt]?|[bt]\+)$/.test(mode)) {
    throw new Refusal('invalid', `the mode ${quoted(String(mode))} is not r, w or a, with or without +`);
  }
  const [kind, both] = [mode[0], mode.includes('+')];
  const creates = kind !== 'r';
  return { reads: both || !creates, writes: both || creates, creates, empties: kind === 'w', appends: kind === 'a' };
}

function whole(value: number): number {
  if (!Number.isSafeInteger(value)) throw new Refusal('invalid', `${String(value)} is not a whole number of bytes`);
  return value;
}

function natural(value: number): number {
  if (whole(value) < 0) throw new Refusal('invalid', `${value} is before the start of the file`);
  return value;
}

const orAll = (size: number): number => (whole(size) < 0 ? Number.POSITIVE_INFINITY : size);

function bytesOf(content: string | Uint8Array): Uint8Array {
  if (typeof content === 'string') return utf8Names.encode(content);
  if (!ArrayBuffer.isView(content)) throw new Refusal('invalid', 'only text and bytes can be written');
  return content;
}

function createHandle(storage: Storage, path: string, mode: string, options: HandleOptions): FileHandle {
  const { name = path, signal, onChange } = options;
  const access = accessOf(mode);
  const cursor = new Cursor(storage);
  const number = ++lastNumber;
  let queue: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;
  let isChanged = false;

  /** Runs `work` after the calls before it. The later ones wait for it, unless it is `shared`. */
  function inTurn<T>(verb: 'read' | 'write' | 'use', work: () => T | Promise<T>, shared = false): Promise<T> {
    const wasClosed = closing !== undefined;
    const result = queue.then(() => {
      if (wasClosed) throw new Refusal('invalid', 'its handle is closed');
      if ((verb === 'read' && !access.reads) || (verb === 'write' && !access.writes)) {
        throw new Refusal('invalid', `it was opened with the mode ${quoted(mode)}`);
      }
      throwIfAborted(signal);
      return work();
    });
    if (!shared) queue = result.catch(ignore);
    return abortable(result, signal).catch((error: unknown) => Promise.reject(failure(error, verb, path)));
  }

  async function write(bytes: Uint8Array): Promise<void> {
    if (bytes.length === 0) return;
    const start = access.appends ? (await storage.stat()).size : cursor.position;
    isChanged = true;
    await storage.write(start, bytes);
    cursor.moveTo(start + bytes.length);
  }

  async function readLines(hint: number): Promise<string[]> {
    const [lines, start] = [[] as string[], cursor.position];
    while (cursor.position - start < hint) {
      const line = await cursor.readLine(Number.POSITIVE_INFINITY);
      if (line.length === 0) break;
      if (cursor.position - start > LARGEST_READ) {
        cursor.moveTo(start);
        throw tooLarge(LARGEST_READ);
      }
      lines.push(utf8Names.decode(line));
    }
    return lines;
  }

  function announce(): void {
    if (isChanged) onChange?.();
    isChanged = false;
  }

  function close(): Promise<void> {
    if (closing) return closing.catch(ignore);
    closing = queue
      .then(() => {
        stopListening();
        return storage.close();
      })
      .then(announce, (error: unknown) => (access.writes ? Promise.reject(failure(error, 'close', path)) : undefined));
    return closing;
  }

  const release = (): void => void close().catch(ignore);
  const stopListening = onAbort(signal, release);
  const handle: FileHandle = {
    name,
    mode,
    get closed() {
      return closing !== undefined;
    },
    read: (size = -1) => inTurn('read', async () => utf8Names.decode(await cursor.read(orAll(size)))),
    readBytes: (size = -1) => inTurn('read', () => cursor.read(orAll(size))),
    readAt: (position, size) =>
      inTurn(
        'read',
        () =>
          natural(size) > LARGEST_READ ? Promise.reject(tooLarge(LARGEST_READ)) : storage.read(natural(position), size),
        true,
      ),
    readLine: (size = -1) => inTurn('read', async () => utf8Names.decode(await cursor.readLine(orAll(size)))),
    readLines: (hint = -1) => inTurn('read', () => readLines(orAll(hint === 0 ? -1 : hint))),
    write: (content) => inTurn('write', () => write(bytesOf(content))),
    writeLines: (lines) => inTurn('write', () => write(Buffer.concat(Array.from(lines, bytesOf)))),
    seek: (offset, whence = 0) =>
      inTurn('use', async () => {
        if (![0, 1, 2].includes(whence)) throw new Refusal('invalid', `whence is ${String(whence)}, not 0, 1 or 2`);
        const origin = whence === 2 ? (await storage.stat()).size : whence * cursor.position;
        cursor.moveTo(natural(origin + whole(offset)));
      }),
    tell: () => inTurn('use', () => cursor.position),
    truncate: (size) =>
      inTurn('write', async () => {
        await storage.truncate(natural(size ?? cursor.position));
        isChanged = true;
        cursor.moveTo(cursor.position);
      }),
    stat: () => inTurn('use', () => storage.stat().then(({ size, modified }) => ({ size, modified })), true),
    flush: () => inTurn('use', () => storage.flush().then(announce)),
    close,
    isatty: () => inTurn('use', () => false as const),
    fileno: () => inTurn('use', () => number),
  };
  return lend(handle, { properties: () => ({ closed: handle.closed }), release });
}

/** `path` is absolute. */
export async function openHandle(
  provider: FileProvider,
  path: string,
  mode: string,
  options: HandleOptions = {},
): Promise<FileHandle> {
  const { signal, onChange } = options;
  async function open(): Promise<FileHandle> {
    const access = accessOf(mode);
    const system = provider instanceof SystemProvider ? await provider.system() : undefined;
    const storage = await (system && !(await system.traits()).appendsOnly
      ? systemStorage(system, checked(path), access, signal)
      : providerStorage(provider, checked(path), access, signal));
    const handle = createHandle(storage, path, mode, options);
    if (access.creates) onChange?.();
    if (access.appends) {
      await handle.seek(0, 2).catch((error: unknown) => handle.close().finally(() => Promise.reject(error)));
    }
    return handle;
  }
  return abortable(open(), signal).catch((error: unknown) => Promise.reject(failure(error, 'open', path)));
}
