import { posix } from 'node:path';
import type { Files } from '../../../app/api';
import { codeOf, quote, refusal, unless } from '../../shared/refusal';
import { endsTheRun } from '../errors';
import { inParallel } from '../in-parallel';
import { LIMITS } from '../limits';
import type { Log } from '../run/log';
import { type Change, isWritten, type Plan } from './plan';

async function makeFolders(files: Files, path: string, signal: AbortSignal): Promise<void> {
  try {
    await files.makeFolder(path, { signal }).catch(unless('exists'));
  } catch (error) {
    if (codeOf(error) !== 'not-found' || path === '/') throw error;
    await makeFolders(files, posix.dirname(path), signal);
    await files.makeFolder(path, { signal }).catch(unless('exists'));
  }
}

/** Rejects with `conflict` if a file is no longer as the plan saw it. */
export async function checkUntouched({ target, changes }: Plan, signal: AbortSignal): Promise<void> {
  await inParallel(changes.filter(isWritten), async ({ path, old }) => {
    const now = await target.files.readFile(path, { limit: LIMITS.output, signal }).catch(unless('not-found'));
    if (now && old ? Buffer.compare(now, old) === 0 : now === old) return;
    throw refusal('conflict', `${quote(path)} has changed since this preview, so nothing was written. Generate again.`);
  });
}

/** A file that can't be written is logged and marked as failed, and the rest are still written. */
export async function commit(
  { target, folders, changes }: Plan,
  log: Log,
  signal: AbortSignal,
  onWritten?: (change: Change) => void,
): Promise<void> {
  const { files } = target;
  const depths = [...new Set(folders.map((path) => path.split('/').length))].sort((a, b) => a - b);
  for (const depth of depths) {
    const level = folders.filter((path) => path.split('/').length === depth);
    await inParallel(level, (path) => makeFolders(files, path, signal));
  }
  await inParallel(changes.filter(isWritten), async (change) => {
    try {
      await files.writeFile(change.path, change.content ?? new Uint8Array(), { signal });
      onWritten?.(change);
    } catch (error) {
      if (endsTheRun(error)) throw error;
      change.status = 'failed';
      log.fail(error, change.origin);
    }
  });
}
