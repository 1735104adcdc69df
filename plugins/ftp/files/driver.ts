import type { FileDriver } from '../../../app/api';
import { Refusal } from '../errors';
import type { Pool } from '../link/pool';
import { Downloads } from './downloads';
import { Folders } from './folders';
import { startUpload } from './upload';
import { onWire, workingFolder } from './wire';

const BATCH = 1000;

/** `pool` gives the logins of the present link. */
export function ftpDriver(user: string, pool: () => Pool): FileDriver {
  const folders = new Folders(pool);
  const downloads = new Downloads(pool);
  const send = async (command: string, path: string): Promise<void> => {
    const line = `${command} ${onWire(path)}`;
    downloads.forget(path);
    await pool().use(({ client }) => client.send(line));
  };
  const upload = (how: 'uploadFrom' | 'appendFrom') => async (path: string) => {
    downloads.forget(path);
    return startUpload(pool(), how, path);
  };

  return {
    bytePaths: true,
    user,
    home: async () => pool().home,
    async *list(path, { signal }) {
      const entries = await folders.list(path);
      for (let start = 0; start < entries.length; start += BATCH) {
        signal?.throwIfAborted();
        yield entries.slice(start, start + BATCH);
      }
    },
    describe(path) {
      downloads.forget(path);
      return folders.describe(path);
    },
    read: (path, start, length) => downloads.read(path, start, length),
    create: upload('uploadFrom'),
    append: upload('appendFrom'),
    makeFolder: (path) => send('MKD', path),
    removeFile: (path) => send('DELE', path),
    removeFolder: (path) => send('RMD', path),
    async rename(from, to) {
      const [source, target] = [onWire(from), onWire(to)];
      for (const path of [from, to]) downloads.forget(path);
      await pool().use(({ client }) => client.rename(source, target));
      folders.moved(from, to);
    },
    realFolder: async (path) =>
      pool().use(async (session) => {
        await session.client.send(`CWD ${onWire(path)}`);
        return workingFolder(session);
      }),
    async setMode(path, mode) {
      const octal = mode.toString(8).padStart(4, '0');
      if (/unix\.mode/i.test(pool().features.get('MFF') ?? '')) return send(`MFF UNIX.mode=${octal};`, path);
      // Some servers split this command into words, and would change another file.
      if (/ {2}|\t| $/.test(path)) throw new Refusal('unsupported', 'the server may misread the spaces in this name');
      await send(`SITE CHMOD ${octal}`, path);
    },
    async setModified(path, modified) {
      if (!pool().features.has('MFMT')) throw new Refusal('unsupported', 'the server cannot set times');
      await send(`MFMT ${new Date(modified).toISOString().replace(/\D/g, '').slice(0, 14)}`, path);
    },
    abilities: async () => ({ modes: true, times: pool().features.has('MFMT') }),
  };
}
