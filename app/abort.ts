import { cancelled } from './errors';

/** Calls `listener` on abort, at once if that has happened. Returns the function that stops listening. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) listener();
  else signal?.addEventListener('abort', listener, { once: true });
  return () => signal?.removeEventListener('abort', listener);
}

/** Stops waiting for `work` on abort. The work itself goes on. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = onAbort(signal, () => reject(cancelled()));
    work.then(resolve, reject).finally(stop);
  });
}

export function delay(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      stop();
      resolve();
    }, milliseconds);
    const stop = onAbort(signal, () => {
      clearTimeout(timer);
      reject(cancelled());
    });
  });
}

/** Gives `work` a signal that also aborts after `limitMs`, and when it is over, to end whatever it left running. */
export async function scoped<T>(
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
  limitMs?: number,
): Promise<T> {
  const controller = new AbortController();
  const stop = onAbort(signal, () => controller.abort());
  const timer = limitMs === undefined ? undefined : setTimeout(() => controller.abort(), limitMs);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    stop();
    controller.abort();
  }
}
