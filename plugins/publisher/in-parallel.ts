const AT_ONCE = 16;
const BYTES_AT_ONCE = 128 << 20;

/**
 * Maps several items at a time, and fewer if they are large. After a failure no more start, and none is still under
 * way when this rejects: the caller is about to clean up.
 */
export async function inParallel<T, R>(
  items: readonly T[],
  work: (item: T) => Promise<R>,
  sizeOf: (item: T) => number = () => 0,
): Promise<R[]> {
  const results: R[] = [];
  const errors: unknown[] = [];
  const running = new Set<Promise<unknown>>();
  let bytes = 0;
  for (const [index, item] of items.entries()) {
    const size = sizeOf(item);
    while (running.size >= AT_ONCE || (running.size > 0 && bytes + size > BYTES_AT_ONCE)) await Promise.race(running);
    if (errors.length > 0) break;
    bytes += size;
    const task: Promise<unknown> = work(item)
      .then((result) => {
        results[index] = result;
      })
      .catch((error: unknown) => errors.push(error))
      .finally(() => {
        bytes -= size;
        running.delete(task);
      });
    running.add(task);
  }
  await Promise.all(running);
  if (errors.length > 0) throw errors[0];
  return results;
}
