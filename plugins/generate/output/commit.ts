import { posix } from 'node:path';
import type { Files } from '../../../app/api';
import { codeOf, quote, refusal, unless } from '../../shared/refusal';
import { endsTheRun, messageOf } from '../errors';
import { inParallel } from '../in-parallel';
import { LIMITS } from '../limits';
import type { Log } from '../run/log';
import { type Change, isWritten, type Plan } from './plan';

const isBelow = (folders: string[], path: string): boolean => folders.some((one) => path.startsWith(`${one}/`));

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

/** Gives the folders that could not be made. */
async function makeAll({ target, folders }: Plan, log: Log, signal: AbortSignal): Promise<string[]> {
  const missing: string[] = [];
  const depths = [...new Set(folders.map((path) => path.split('/').length))].sort((a, b) => a - b);
  for (const depth of depths) {
    const level = folders.filter((path) => path.split('/').length === depth && !isBelow(missing, path));
    await inParallel(level, (path) =>
      makeFolders(target.files, path, signal).catch((error: unknown) => {
        if (endsTheRun(error)) throw error;
        missing.push(path);
        log.fail(error, { connection: target.located.connection.name, path });
      }),
    );
  }
  return missing;
}

/**
 * Never rejects: failures go into the log, and each file's status says what became of it. The files after one that
 * can't be written are still tried, unless the link is lost or the user has cancelled.
 */
export async function commit(
  plan: Plan,
  log: Log,
  signal: AbortSignal,
  onWritten?: (change: Change) => void,
): Promise<void> {
  const { files, located, path } = plan.target;
  const waiting = new Set(plan.changes.filter(isWritten));
  try {
    const missing = await makeAll(plan, log, signal);
    const possible = [...waiting].filter((change) => !isBelow(missing, change.path));
    await inParallel(possible, async (change) => {
      if (signal.aborted) return;
      waiting.delete(change);
      try {
        await files.writeFile(change.path, change.content ?? new Uint8Array(), { signal });
        onWritten?.(change);
      } catch (error) {
        change.status = endsTheRun(error) ? 'interrupted' : 'failed';
        if (endsTheRun(error)) throw error;
        log.fail(error, change.origin);
      }
    });
  } catch (error) {
    if (!signal.aborted) log.add('error', messageOf(error), { connection: located.connection.name, path });
  }
  for (const change of waiting) change.status = 'failed';
}
