const AT_ONCE = 32;

/** Runs `work` on several items at a time. When it fails, nothing of it is still under way. */
export async function inBatches<T>(
  items: T[],
  work: (item: T) => Promise<void>,
  beforeEach?: () => Promise<void>,
): Promise<void> {
  for (let start = 0; start < items.length; start += AT_ONCE) {
    await beforeEach?.();
    for (const outcome of await Promise.allSettled(items.slice(start, start + AT_ONCE).map(work))) {
      if (outcome.status === 'rejected') throw outcome.reason;
    }
  }
}
