import type { Cancellable } from '../api/types/common';
import type { FileProvider } from '../api/types/files';
import { hasCode, YonderError } from '../errors';
import { quoted } from '../text/printable';
import { parentPath } from './paths';

interface Options extends Cancellable {
  onMade?(path: string): void;
}

/** As `mkdir -p`. Someone else may make the same folders meanwhile. */
export async function makeFolders(
  files: Pick<FileProvider, 'stat' | 'makeFolder'>,
  path: string,
  { signal, onMade }: Options = {},
): Promise<void> {
  const isThere = async (): Promise<boolean> => {
    const found = await files.stat(path, { signal }).catch((error: unknown) => {
      if (!hasCode(error, 'not-found', 'not-a-folder') || path === '/') throw error;
    });
    if (!found || found.type === 'folder') return found !== undefined;
    throw new YonderError('not-a-folder', `${quoted(path)} is a file, where a folder is needed.`);
  };
  if (await isThere()) return;
  await makeFolders(files, parentPath(path), { signal, onMade });
  try {
    await files.makeFolder(path, { signal });
    onMade?.(path);
  } catch (error) {
    if (!hasCode(error, 'exists') || !(await isThere())) throw error;
  }
}
