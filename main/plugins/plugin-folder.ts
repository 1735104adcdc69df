import { readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'is not in a folder',
  EACCES: 'may not be read',
  EPERM: 'may not be read',
  ELOOP: 'is a link that leads to itself',
};

export function describeFileError(error: unknown, name: string): YonderError {
  if (error instanceof YonderError) return error;
  const { code = 'unknown cause' } = error as NodeJS.ErrnoException;
  const message = `${quoted(name)} ${CAUSES[code] ?? `can't be read (${code})`}.`;
  return new YonderError(code === 'ENOENT' || code === 'ENOTDIR' ? 'not-found' : 'failed', message, { cause: error });
}

function isOutside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] === '..' || isAbsolute(route);
}

/** Reads a plain file of at most `limit` bytes. `name` is what errors call it. */
export async function readSmallFile(path: string, name: string, limit: number): Promise<Buffer> {
  try {
    const stats = await stat(path);
    if (!stats.isFile()) throw new YonderError('invalid', `${quoted(name)} is not a plain file.`);
    if (stats.size > limit) {
      const size = limit >= 1 << 20 ? `${limit >> 20} MiB` : `${limit >> 10} KiB`;
      throw new YonderError('too-large', `${quoted(name)} is larger than ${size}.`);
    }
    return await readFile(path);
  } catch (error) {
    throw describeFileError(error, name);
  }
}

/** Reads a file that a manifest names. Neither `..` nor a link leads out of the plug-in's folder. */
export async function readInside(folder: string, name: string, limit: number): Promise<Buffer> {
  const outside = new YonderError('denied', `${quoted(name)} is outside the plug-in's folder.`);
  const path = resolve(folder, name.replaceAll('\\', '/'));
  if (isOutside(folder, path)) throw outside;
  const [realFolder, realPath] = await Promise.all([realpath(folder), realpath(path)]).catch((error: unknown) => {
    throw describeFileError(error, name);
  });
  if (isOutside(realFolder, realPath)) throw outside;
  return readSmallFile(realPath, name, limit);
}
