import { type FSWatcher, watch } from 'node:fs';

/** A network drive tells nothing of what another machine writes. */
const WATCHED_MS = 10_000;
const UNWATCHED_MS = 250;

/** Calls `look` whenever something in the folder may have changed. It need not be there yet. Returns what stops it. */
export function watchFolder(folder: string, look: () => void): () => void {
  let watcher: FSWatcher | undefined;
  let timer: NodeJS.Timeout | undefined;
  const stop = (): void => {
    watcher?.close();
    watcher = undefined;
    clearTimeout(timer);
  };
  const armIn = (pause: number): void => {
    clearTimeout(timer);
    timer = setTimeout(arm, pause).unref();
  };
  // Anew each time, as a watcher stays with a folder that was removed or replaced.
  const arm = (): void => {
    stop();
    try {
      watcher = watch(folder, { persistent: false }, look).on('error', () => armIn(UNWATCHED_MS));
    } catch {
      // The timer stands in.
    }
    armIn(watcher ? WATCHED_MS : UNWATCHED_MS);
    look();
  };
  arm();
  return stop;
}
