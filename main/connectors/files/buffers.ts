// Fresh memory costs more than the copy into it, so the large buffers of file data go round.
const SIZES = [256 * 1024, 1024 * 1024];
export const LARGE_CHUNK = 64 * 1024;
const MOST_SPARE_BYTES = 24 * 1024 * 1024;
const KEPT_MS = 2000;

const lent = new WeakSet<ArrayBufferLike>();
const spare = new Map<number, ArrayBufferLike[]>(SIZES.map((size) => [size, []]));
let isClearingDue = false;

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
