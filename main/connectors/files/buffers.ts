// Fresh memory costs more than the copy into it, so the large buffers of file data go round.
import { MessageChannel, type MessagePort } from 'node:worker_threads';

const SIZES = [256 * 1024, 1024 * 1024];
export const LARGE_CHUNK = 64 * 1024;
const MOST_SPARE_BYTES = 24 * 1024 * 1024;
const KEPT_MS = 2000;
/** Node's pool and zlib's output are shared by pieces of up to this size. */
const LARGEST_SHARED = 16 * 1024;
/** The most that the header and padding of an SSH packet add to its data. */
const PACKET_FRAME = 300;

const lent = new WeakSet<ArrayBufferLike>();
const shared = new WeakSet<ArrayBufferLike>();
const spare = new Map<number, ArrayBufferLike[]>(SIZES.map((size) => [size, []]));
let isClearingDue = false;
let closedPort: MessagePort | undefined;

/** The same memory, with no copy. */
export function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

/** Its content is left over from earlier use. It need not be given back. */
export function borrowBuffer(length: number): Buffer {
  const size = length > LARGE_CHUNK ? SIZES.find((each) => each >= length) : undefined;
  if (!size) return Buffer.allocUnsafe(length);
  const memory = spare.get(size)?.pop() ?? Buffer.allocUnsafeSlow(size).buffer;
  lent.add(memory);
  return Buffer.from(memory, 0, length);
}

/** For bytes that nothing refers to any more. Those that were not borrowed are left alone. */
export function giveBack({ buffer }: Uint8Array): void {
  const others = spare.get(buffer.byteLength);
  if (!lent.delete(buffer) || !others || others.length * buffer.byteLength >= MOST_SPARE_BYTES) return;
  others.push(buffer);
  if (isClearingDue) return;
  isClearingDue = true;
  setTimeout(() => {
    isClearingDue = false;
    for (const buffers of spare.values()) buffers.length = 0;
  }, KEPT_MS).unref();
}

/** For bytes that may hold more than one packet. By size alone, the start of the next looks like padding. */
export function neverDiscard({ buffer }: Uint8Array): void {
  shared.add(buffer);
}

/**
 * For a chunk that nothing refers to any more. If it has its memory to itself, that is freed now, and serves the next
 * packet. The garbage collector frees thousands at once: they go back to the system, and each page is faulted in anew.
 */
export function discard({ buffer, length }: Uint8Array): void {
  if (length <= LARGEST_SHARED || buffer.byteLength - length > PACKET_FRAME || shared.has(buffer)) return;
  if (!closedPort) {
    closedPort = new MessageChannel().port1;
    closedPort.close();
  }
  try {
    // Node 18 has no `buffer.transfer(0)`.
    closedPort.postMessage(undefined, [buffer as ArrayBuffer]);
  } catch {
    // Memory that can't be transferred is left to the garbage collector.
  }
}

/** The same bytes in fewer chunks. Those that are large are not copied. */
export function joinSmall(chunks: Uint8Array[]): Uint8Array[] {
  const joined: Uint8Array[] = [];
  let start = 0;
  const joinUpTo = (end: number): void => {
    if (end > start) joined.push(Buffer.concat(chunks.slice(start, end)));
    start = end + 1;
  };
  for (const [index, chunk] of chunks.entries()) {
    if (chunk.length < LARGE_CHUNK) continue;
    joinUpTo(index);
    joined.push(chunk);
  }
  joinUpTo(chunks.length);
  return joined;
}
