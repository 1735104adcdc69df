// Node's file calls by callback or at once, which cost a half and a tenth of those in fs/promises.
import fs from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { READ_ONLY, Refusal, type RefusalCode } from '../files/refusal';

// As an SFTP server sorts them, so that both providers give the same code.
const CODES: Record<string, RefusalCode> = {
  EACCES: 'denied',
  EDQUOT: 'no-space',
  EEXIST: 'exists',
  EFBIG: 'too-large',
  EILSEQ: 'invalid',
  EINVAL: 'invalid',
  EISDIR: 'is-a-folder',
  ELOOP: 'not-found',
  ENAMETOOLONG: 'invalid',
  ENOENT: 'not-found',
  ENOSPC: 'no-space',
  ENOSYS: 'unsupported',
  ENOTDIR: 'not-found',
  ENOTEMPTY: 'not-empty',
  ENOTSUP: 'unsupported',
  EPERM: 'denied',
};

function refusalOf(error: NodeJS.ErrnoException): Error {
  if (error.errno === undefined) return error;
  if (error.code === 'EROFS') return new Refusal('denied', READ_ONLY);
  if (error.code === 'EXDEV') return new Refusal('failed', 'the two are on different file systems');
  const code = CODES[error.code ?? ''];
  return code ? new Refusal(code) : new Refusal('failed', getSystemErrorMap().get(error.errno)?.[1] ?? error.code);
}

export function refuse(error: NodeJS.ErrnoException): never {
  throw refusalOf(error);
}

export type CallName =
  | 'close'
  | 'fchmod'
  | 'fchown'
  | 'fstat'
  | 'fsync'
  | 'ftruncate'
  | 'futimes'
  | 'link'
  | 'lstat'
  | 'open'
  | 'read'
  | 'rename'
  | 'unlink'
  | 'write';

export type Result<N extends CallName> = N extends 'fstat' | 'lstat'
  ? fs.Stats
  : N extends 'open' | 'read' | 'write'
    ? number
    : undefined;

let blocking = false;

/** For a process with nothing else to attend to. In a window, a slow disk would freeze everything. */
export function allowBlockingCalls(): void {
  blocking = true;
}

/** Rejects with a `Refusal`. */
export function call<N extends CallName>(name: N, ...args: unknown[]): Promise<Result<N>> {
  return new Promise((resolve, reject) => {
    const done = (error: Error | null, result: Result<N>): void => (error ? reject(refusalOf(error)) : resolve(result));
    // Flushes take long, and the disk joins those that are under way together.
    if (!blocking || name === 'fsync') return Reflect.apply(fs[name], fs, [...args, done]);
    try {
      resolve(Reflect.apply(fs[`${name}Sync`], fs, args));
    } catch (error) {
      reject(refusalOf(error as Error));
    }
  });
}
