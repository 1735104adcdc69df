import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import { formatTime } from '../../app/tree/properties';
import { toNativePath } from '../connectors/local/native-path';
import type { Host } from '../host/host';

/** The user's trash as freedesktop.org lays it out. It takes only what is on its own file system. */
async function moveToHomeTrash(path: string): Promise<void> {
  const trash = join(process.env.XDG_DATA_HOME || join(homedir(), '.local/share'), 'Trash');
  for (const folder of ['files', 'info']) await mkdir(join(trash, folder), { recursive: true, mode: 0o700 });
  const now = new Date();
  const date = `${formatTime(now.getTime()).replace(' ', 'T')}:${String(now.getSeconds()).padStart(2, '0')}`;
  const text = `[Trash Info]\nPath=${path.split('/').map(encodeURIComponent).join('/')}\nDeletionDate=${date}\n`;
  for (let count = 1; ; count++) {
    const name = count === 1 ? basename(path) : `${basename(path)}.${count}`;
    const info = join(trash, 'info', `${name}.trashinfo`);
    try {
      // Creating the info file is what claims the name.
      await writeFile(info, text, { flag: 'wx' });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') continue;
      throw error;
    }
    return rename(path, join(trash, 'files', name)).catch(async (error: unknown) => {
      await rm(info);
      throw error;
    });
  }
}

/** Electron's own trash needs a desktop's helper program on Linux, and the browser mode has none at all. */
export async function moveToTrash(host: Host, path: string): Promise<void> {
  const { trash } = host.options;
  // Neither takes a name that is not valid text: it would reach another file.
  const ways = /\p{Cs}/u.test(path) ? [] : [process.platform === 'linux' ? moveToHomeTrash : undefined, trash];
  for (const way of ways) {
    if (
      await way?.(toNativePath(path)).then(
        () => true,
        () => false,
      )
    )
      return;
  }
  throw new YonderError('unsupported', `${quoted(path)} can't be moved to the trash. Delete Permanently removes it.`);
}
