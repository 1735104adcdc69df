import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode, YonderError } from '../../../app/errors';
import { quoted } from '../../../app/text/printable';
import { describeFileError, readSmallFile } from '../../plugins/plugin-folder';

export const MAX_FILE_SIZE = 16 << 20;
export const MAX_TOTAL_SIZE = 64 << 20;
export const MAX_FILES = 20_000;

/** Reads a file by its path with `/`. Answers undefined if there is none. */
export type Storage = (path: string) => Promise<Buffer | undefined>;

export function tooLarge(what: string): YonderError {
  return new YonderError('too-large', `${what}, which is more than an import from RSE takes.`);
}

/** Only the first name of a path may be a link. One further down could lead anywhere, or in a circle. */
export function folderStorage(root: string): Storage {
  return async (path) => {
    try {
      const names = path.split('/');
      for (let count = 2; count <= names.length; count++) {
        const stats = await lstat(join(root, ...names.slice(0, count)));
        if (stats.isSymbolicLink()) throw new YonderError('denied', `${quoted(path)} is behind a link.`);
      }
      return await readSmallFile(join(root, path), path, MAX_FILE_SIZE);
    } catch (cause) {
      const error = describeFileError(cause, path);
      if (hasCode(error, 'not-found')) return undefined;
      throw error;
    }
  };
}
