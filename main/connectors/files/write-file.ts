import { randomUUID } from 'node:crypto';
import { messageOf, throwIfAborted, toErrorData, YonderError } from '../../../app/errors';
import { joinPath, parentPath } from '../../../app/files/paths';
import { counted, quoted } from '../../../app/text/printable';
import { mayWrite } from './entries';
import type { Attributes, FileSystem, OpenFile } from './file-system';
import { chunksInFlight, notRegular } from './read-file';
import { ignore, isRefusal, READ_ONLY, Refusal, unlessRefused } from './refusal';

const MOST_LINKS = 40;

/** Not derived from the file's own name, which may be as long as a name can be. */
export function spareName(beside: string, extension: string): string {
  return joinPath(parentPath(beside), `.yonder-${randomUUID().slice(-12)}.${extension}`);
}

/** SFTP has one status for many causes. Call this before cleaning up, while the disk is still full. */
export async function blameDisk(system: FileSystem, path: string, error: unknown, needed = 0): Promise<unknown> {
  if (!isRefusal(error, 'failed')) return error;
  const space = await system.spaceAt(parentPath(path)).catch(ignore);
  if (space?.readOnly) return new Refusal('denied', READ_ONLY);
  return space && space.available <= needed ? new Refusal('no-space') : error;
}

/** The error, with what the user must know about the state it leaves. */
export function withAftermath(error: unknown, aftermath: string): Error {
  if (isRefusal(error)) return new Refusal(error.code, `${error.message}. ${aftermath}`);
  return new YonderError(toErrorData(error).code, `${messageOf(error)} ${aftermath}.`, { cause: error });
}

async function followLinks(system: FileSystem, start: string): Promise<{ path: string; old?: Attributes }> {
  let path = start;
  for (let hops = 0; hops <= MOST_LINKS; hops++) {
    const old = await unlessRefused(system.lstat(path), 'not-found');
    if (old?.kind !== 'link') return { path, old };
    const target = await system.readLink(path);
    // `..` stays in the path: only the system knows where it leads from a linked folder.
    path = target.startsWith('/') ? target : joinPath(parentPath(path), target);
  }
  throw new Refusal('not-found', 'its links form a loop');
}

/** No write is still under way when this ends. */
async function writeFrom(file: OpenFile, content: Uint8Array, start: number, signal?: AbortSignal): Promise<void> {
  let next = start;
  const errors: unknown[] = [];
  const writeChunks = async (): Promise<void> => {
    while (next < content.length && errors.length === 0) {
      throwIfAborted(signal);
      const position = next;
      next += file.chunkSize;
      await file.write(position, content.subarray(position, next));
    }
  };
  await Promise.all(Array.from({ length: chunksInFlight(file) }, () => writeChunks().catch((e) => errors.push(e))));
  if (errors.length > 0) throw errors[0];
}

export async function confirmSize(file: OpenFile, length: number): Promise<void> {
  const written = await unlessRefused(file.stat(), 'unsupported');
  if (written && written.size !== length) {
    throw new Refusal('failed', `${counted(written.size, 'byte')} arrived in place of ${counted(length, 'byte')}`);
  }
}

/** Closing can be what reports a failed write, so its error counts unless there is an earlier one. */
export async function closing<T>(file: OpenFile, work: () => Promise<T>): Promise<T> {
  const result = await work().catch(async (error: unknown) => {
    await file.close().catch(ignore);
    throw error;
  });
  await file.close();
  return result;
}

export async function succeeds(work: Promise<void>): Promise<boolean> {
  return (await unlessRefused(work.then(() => true))) ?? false;
}

/** Gives a new file the owner and group of the one it is to replace. Answers false if it cannot. */
export async function takeOwners(file: OpenFile, fresh: Attributes | undefined, old: Attributes): Promise<boolean> {
  if (old.uid === undefined || old.gid === undefined || (old.uid === fresh?.uid && old.gid === fresh.gid)) return true;
  if (!(await succeeds(file.setOwner(old.uid, old.gid)))) return false;
  // Some servers ignore the request, and say that it went well.
  const now = await unlessRefused(file.stat());
  return !now || (now.uid === old.uid && now.gid === old.gid);
}

/** Answers false if the new file cannot be made to stand for the old one. */
async function fill(file: OpenFile, content: Uint8Array, old?: Attributes, signal?: AbortSignal): Promise<boolean> {
  const fresh = old && (await unlessRefused(file.stat()));
  if (old && !(await takeOwners(file, fresh, old))) return false;
  await writeFrom(file, content, 0, signal);
  // Last, as writing and changing the owner both clear the set-id bits.
  if (old?.mode !== undefined && old.mode !== fresh?.mode && !(await succeeds(file.setMode(old.mode)))) return false;
  await Promise.all([file.sync(), confirmSize(file, content.length)]);
  return true;
}

async function swapIn(system: FileSystem, fresh: string, path: string, exists: boolean): Promise<void> {
  if (await system.replace(fresh, path)) return;
  if (!exists) return system.rename(fresh, path);
  const backup = spareName(path, 'old');
  try {
    await system.rename(path, backup);
  } catch (error) {
    throw isRefusal(error) ? error : withAftermath(error, `If the file is missing, it is now ${quoted(backup)}`);
  }
  try {
    await system.rename(fresh, path);
  } catch (error) {
    await system.rename(backup, path).catch(() => {
      throw withAftermath(error, `The old content is kept in ${quoted(backup)}`);
    });
    throw error;
  }
  await system.removeFile(backup).catch(ignore);
}

/** Answers false, with nothing changed, if only writing in place can do it. */
export async function writeBeside(
  system: FileSystem,
  path: string,
  content: Uint8Array,
  old?: Attributes,
  signal?: AbortSignal,
): Promise<boolean> {
  const fresh = spareName(path, 'tmp');
  let file: OpenFile;
  try {
    file = await system.open(fresh, 'create', old?.mode === undefined ? undefined : 0o600);
  } catch (error) {
    if (old && isRefusal(error, 'denied', 'not-found')) return false;
    throw await blameDisk(system, path, error);
  }
  let renamed = false;
  try {
    if (!(await closing(file, () => fill(file, content, old, signal)))) return false;
    throwIfAborted(signal);
    await swapIn(system, fresh, path, old !== undefined);
    renamed = true;
    return true;
  } catch (error) {
    throw await blameDisk(system, path, error, content.length);
  } finally {
    if (!renamed) await system.removeFile(fresh).catch(ignore);
  }
}

/** Cannot be cancelled, as that would leave a mix of old and new. */
export async function writeInPlace(
  system: FileSystem,
  path: string,
  content: Uint8Array,
  oldSize: number,
): Promise<void> {
  const file = await system.open(path, 'update').catch(async (error: unknown) => {
    throw await blameDisk(system, path, error);
  });
  const partly = 'The file had to be written in place, and may be incomplete: save it again';
  if ((await system.traits()).appendsOnly) {
    // A refusal to start leaves the old content whole.
    await file.truncate(0);
    return closing(file, () => writeFrom(file, content, 0)).catch((error: unknown) => {
      throw withAftermath(error, partly);
    });
  }
  await closing(file, async () => {
    // The part that needs new space goes first, so that a full disk leaves the old content whole.
    try {
      await writeFrom(file, content, oldSize);
    } catch (error) {
      const cause = await blameDisk(system, path, error, content.length - oldSize);
      await file.truncate(oldSize).catch(() => {
        throw withAftermath(cause, partly);
      });
      throw cause;
    }
    try {
      await writeFrom(file, content.subarray(0, oldSize), 0);
      if (content.length < oldSize) await file.truncate(content.length);
      await file.sync();
    } catch (error) {
      throw withAftermath(error, partly);
    }
  });
}

/** Where the links lead, and the file that is there. Refuses one that may not be written. */
export async function findWritable(system: FileSystem, start: string): Promise<{ path: string; old?: Attributes }> {
  const [{ path, old }, login] = await Promise.all([followLinks(system, start), system.login()]);
  if (old?.kind === 'folder') throw new Refusal('is-a-folder');
  if (old?.kind === 'special') throw notRegular();
  // A rename would replace even a file that this login may not write, so in doubt the system is asked.
  if (old && !(mayWrite(old, login) && mayWrite(old, undefined))) await (await system.open(path, 'update')).close();
  return { path, old };
}

export async function writeFile(
  system: FileSystem,
  start: string,
  content: Uint8Array,
  signal?: AbortSignal,
): Promise<void> {
  const { path, old } = await findWritable(system, start);
  throwIfAborted(signal);
  if (await writeBeside(system, path, content, old, signal)) return;
  throwIfAborted(signal);
  await writeInPlace(system, path, content, old?.size ?? 0);
}
