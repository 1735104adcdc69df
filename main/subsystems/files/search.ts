import { setMaxListeners } from 'node:events';
import { onAbort } from '../../../app/abort';
import type { FileEntry, FileProvider, Resource } from '../../../app/api';
import { hasCode, throwIfAborted } from '../../../app/errors';
import { parentPath } from '../../../app/files/paths';
import type { FileMatcher } from '../../../app/filters/match';
import { counted, quoted } from '../../../app/text/printable';
import { toResource } from './resources';

/** A server's process usually may have 1,024 files open, and on macOS 256. */
const FOLDERS_AT_ONCE = 128;
/** Ends a loop that the host does not show as a link. */
const DEEPEST = 200;
const NAMED_IN_WARNING = 3;

interface Folder {
  path: string;
  depth: number;
}

interface Reading extends Folder {
  batches: AsyncIterator<FileEntry[]>;
}

type Step = { reading: Reading } & ({ result: IteratorResult<FileEntry[]> } | { error: unknown });

function warningOf(skipped: string[]): string {
  const named = skipped.sort().slice(0, NAMED_IN_WARNING).map(quoted).join(', ');
  const more = skipped.length > NAMED_IN_WARNING ? ` and ${counted(skipped.length - NAMED_IN_WARNING, 'other')}` : '';
  return `${counted(skipped.length, 'folder')} could not be searched: ${named}${more}.`;
}

/**
 * What `matcher` shows at any depth below `starts`, as it is found, and then one warning for the folders that
 * could not be read. Links are not followed. Reading stops while the consumer takes nothing.
 */
export async function* search(
  files: FileProvider,
  starts: string[],
  matcher: FileMatcher,
  signal: AbortSignal,
): AsyncGenerator<Resource[] | string> {
  const stop = new AbortController();
  // Every open folder listens to it.
  setMaxListeners(0, stop.signal);
  const stopListening = onAbort(signal, () => stop.abort());
  const waiting: Folder[] = starts.map((path) => ({ path, depth: 0 }));
  const open = new Set<Reading>();
  const steps: Step[] = [];
  const skipped: string[] = [];
  let wake = (): void => {};

  const advance = (reading: Reading): void => {
    const arrive = (step: Step): void => {
      steps.push(step);
      wake();
    };
    reading.batches.next().then(
      (result) => arrive({ reading, result }),
      (error: unknown) => arrive({ reading, error }),
    );
  };

  const fail = ({ path, depth }: Folder, error: unknown): void => {
    const isOnlyStart = depth === 0 && starts.length === 1;
    if (isOnlyStart || !hasCode(error, 'denied', 'failed', 'invalid', 'not-found', 'not-a-folder')) throw error;
    if (!hasCode(error, 'not-found', 'not-a-folder')) skipped.push(path);
  };

  const take = (step: Step): FileEntry[] => {
    const { reading } = step;
    if ('error' in step || step.result.done) {
      open.delete(reading);
      if ('error' in step) fail(reading, step.error);
      return [];
    }
    advance(reading);
    for (const entry of step.result.value) {
      if (entry.type !== 'folder' || entry.link !== undefined || matcher.excludes(entry)) continue;
      if (reading.depth < DEEPEST) waiting.push({ path: entry.path, depth: reading.depth + 1 });
      else skipped.push(entry.path);
    }
    return step.result.value.filter(matcher.shows);
  };

  const openMore = (): void => {
    for (const folder of waiting.splice(0, FOLDERS_AT_ONCE - open.size)) {
      const reading = { ...folder, batches: files.list(folder.path, { signal: stop.signal })[Symbol.asyncIterator]() };
      open.add(reading);
      advance(reading);
    }
  };

  try {
    for (openMore(); open.size > 0; ) {
      if (steps.length === 0) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      throwIfAborted(signal);
      const hits = steps.splice(0).flatMap(take);
      openMore();
      if (hits.length > 0) yield hits.map((hit) => ({ ...toResource(hit), detail: parentPath(hit.path) }));
    }
    if (skipped.length > 0) yield warningOf(skipped);
  } finally {
    stopListening();
    stop.abort();
    for (const { batches } of open) batches.return?.().catch(() => {});
  }
}
