import { constants, type Dirent, lstat, type Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import { homedir } from 'node:os';
import { getSystemErrorMap } from 'node:util';
import { abortable } from '../../../app/abort';
import { joinPath } from '../../../app/files/paths';
import type {
  Attributes,
  FileSystem,
  Listed,
  Login,
  OpenFile,
  OpenMode,
  Owners,
  Stamp,
  Traits,
} from '../files/file-system';
import { ignore, READ_ONLY, Refusal, type RefusalCode, unlessRefused } from '../files/refusal';
import { utf8Names } from '../names';
import { loadOwnerNames, type OwnerNames } from './accounts';
import { toNativePath, toProviderPath } from './native-path';

const FIRST_BATCH = 128;
const BATCH = 1024;
const isWindows = process.platform === 'win32';

const TRAITS: Traits = {
  remote: false,
  inOrder: false,
  posix: true,
  appendsOnly: false,
  replaces: true,
  keepsModes: !isWindows,
  keepsTimes: true,
  windows: isWindows,
};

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

const FLAGS: Record<OpenMode, number> = {
  read: constants.O_RDONLY,
  create: constants.O_WRONLY | constants.O_CREAT | constants.O_EXCL,
  update: constants.O_WRONLY,
};

function refuse(error: NodeJS.ErrnoException): never {
  if (error.errno === undefined) throw error;
  if (error.code === 'EROFS') throw new Refusal('denied', READ_ONLY);
  if (error.code === 'EXDEV') throw new Refusal('failed', 'the two are on different file systems');
  const code = CODES[error.code ?? ''];
  throw code ? new Refusal(code) : new Refusal('failed', getSystemErrorMap().get(error.errno)?.[1] ?? error.code);
}

function native(path: string): Buffer {
  return utf8Names.encode(toNativePath(path));
}

function kindOf(file: Stats | Dirent): Attributes['kind'] {
  if (file.isFile()) return 'file';
  if (file.isDirectory()) return 'folder';
  return file.isSymbolicLink() ? 'link' : 'special';
}

function toAttributes(stats: Stats): Attributes {
  const { size, mtimeMs, mode, uid, gid } = stats;
  return { kind: kindOf(stats), size, modified: Math.floor(mtimeMs), mode: mode & 0o7777, uid, gid };
}

/** With callbacks, which take half the time of a promise for each file. */
function describe(folder: string, found: Dirent[], ownersOf: OwnerNames): Promise<Listed[]> {
  return new Promise((resolve) => {
    const batch: Listed[] = [];
    let left = found.length;
    for (const dirent of found) {
      const name = utf8Names.decode(dirent.name as unknown as Buffer);
      lstat(native(joinPath(folder, name)), (error, stats) => {
        if (error?.code !== 'ENOENT') {
          const attributes = error ? { kind: kindOf(dirent), size: 0, modified: 0, mode: 0 } : toAttributes(stats);
          const { owner, group } = ownersOf(attributes);
          batch.push({ name, attributes, owner, group });
        }
        if (--left === 0) resolve(batch);
      });
    }
  });
}

/** Node takes seconds as a float, and rounds down. */
function toSeconds(milliseconds: number): number | Date {
  return milliseconds < 0 ? new Date(milliseconds) : (milliseconds + 0.01) / 1000;
}

function toOpenFile(handle: fs.FileHandle): OpenFile {
  return {
    chunkSize: 1024 * 1024,
    stat: () => handle.stat().then(toAttributes, refuse),
    async read(position, length) {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, position).catch(refuse);
      // A copy, so that a short read does not hold on to the whole buffer.
      return bytesRead === length ? buffer : Buffer.from(buffer.subarray(0, bytesRead));
    },
    async write(position, bytes) {
      for (let done = 0; done < bytes.length; ) {
        done += (await handle.write(bytes, done, bytes.length - done, position + done).catch(refuse)).bytesWritten;
      }
    },
    truncate: (size) => handle.truncate(size).catch(refuse),
    setMode: (mode) => handle.chmod(mode).catch(refuse),
    setOwner: (uid, gid) => handle.chown(uid, gid).catch(refuse),
    async stamp({ mode, modified }) {
      if (modified !== undefined) await handle.utimes(new Date(), toSeconds(modified)).catch(refuse);
      if (mode !== undefined) await handle.chmod(mode).catch(refuse);
    },
    sync: () =>
      handle
        .sync()
        .catch((error) => (['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(error.code) ? undefined : refuse(error))),
    close: () => handle.close().catch(refuse),
  };
}

export class LocalSystem implements FileSystem {
  private ownerNames?: Promise<OwnerNames>;

  async traits(): Promise<Traits> {
    return TRAITS;
  }

  async realPath(path: string): Promise<string> {
    return toProviderPath(utf8Names.decode(await fs.realpath(native(path), 'buffer').catch(refuse)));
  }

  async home(): Promise<string> {
    return toProviderPath(homedir());
  }

  async login(): Promise<Login | undefined> {
    const uid = process.geteuid?.();
    return uid === undefined ? undefined : { uid, groups: process.getgroups?.() ?? [] };
  }

  async ownersOf(attributes: Attributes): Promise<Owners> {
    return (await this.names())(attributes);
  }

  /** Never needed: local errors name their cause. */
  async spaceAt(): Promise<undefined> {
    return undefined;
  }

  async *readFolder(path: string, signal?: AbortSignal): AsyncGenerator<Listed[]> {
    // Node gives names as bytes with this encoding, though its types do not say so.
    const opening = fs.opendir(native(path), { encoding: 'buffer' as BufferEncoding, bufferSize: BATCH }).catch(refuse);
    try {
      const [folder, ownersOf] = await abortable(Promise.all([opening, this.names()]), signal);
      const next = async (count: number): Promise<Listed[] | undefined> => {
        const found: Dirent[] = [];
        while (found.length < count) {
          const dirent = await folder.read().catch(refuse);
          if (!dirent) break;
          found.push(dirent);
        }
        return found.length > 0 ? describe(path, found, ownersOf) : undefined;
      };
      for (let count = FIRST_BATCH; ; count = BATCH) {
        const batch = await abortable(next(count), signal);
        if (!batch) return;
        yield batch;
      }
    } finally {
      opening.then((folder) => folder.close()).catch(ignore);
    }
  }

  async lstat(path: string): Promise<Attributes> {
    return fs.lstat(native(path)).then(toAttributes, refuse);
  }

  async stat(path: string): Promise<Attributes> {
    return fs.stat(native(path)).then(toAttributes, refuse);
  }

  async readLink(path: string): Promise<string> {
    return toProviderPath(utf8Names.decode(await fs.readlink(native(path), 'buffer').catch(refuse)));
  }

  async open(path: string, how: OpenMode, mode?: number): Promise<OpenFile> {
    return fs.open(native(path), FLAGS[how], mode).then(toOpenFile, refuse);
  }

  async makeFolder(path: string, mode?: number): Promise<void> {
    await fs.mkdir(native(path), mode).catch(refuse);
  }

  async makeLink(path: string, pointsTo: string, modified?: number): Promise<void> {
    await fs.symlink(native(pointsTo), native(path)).catch(refuse);
    if (modified !== undefined) await fs.lutimes(native(path), new Date(), toSeconds(modified)).catch(ignore);
  }

  async stamp(path: string, { mode, modified }: Stamp): Promise<void> {
    if (modified !== undefined) await fs.utimes(native(path), new Date(), toSeconds(modified)).catch(refuse);
    if (mode !== undefined) await fs.chmod(native(path), mode).catch(refuse);
  }

  async setOwner(path: string, uid: number, gid: number): Promise<void> {
    await fs.chown(native(path), uid, gid).catch(refuse);
  }

  async removeFile(path: string): Promise<void> {
    await fs.unlink(native(path)).catch(refuse);
  }

  async removeFolder(path: string): Promise<void> {
    await fs.rmdir(native(path)).catch(refuse);
  }

  /** Node's rename always replaces, so the name is first claimed with something empty: of two rivals, one loses. */
  async rename(from: string, to: string): Promise<void> {
    const isFolder = (await this.lstat(from)).kind === 'folder';
    const target = native(to);
    // Windows never renames over a folder.
    const claimed =
      !(isFolder && isWindows) &&
      (await (isFolder ? fs.mkdir(target) : fs.writeFile(target, '', { flag: 'wx' })).then(
        () => true,
        (error) => error.code === 'EEXIST' && refuse(error),
      ));
    try {
      await this.replace(from, to);
    } catch (error) {
      if (claimed) await (isFolder ? fs.rmdir(target) : fs.unlink(target)).catch(ignore);
      throw error;
    }
  }

  async place(from: string, to: string): Promise<void> {
    try {
      await fs.link(native(from), native(to));
    } catch {
      // The name is taken, or the file system has no hard links.
      if (await unlessRefused(this.lstat(to), 'not-found')) throw new Refusal('exists');
      await this.replace(from, to);
      return;
    }
    await this.removeFile(from);
  }

  async replace(from: string, to: string): Promise<boolean> {
    await fs.rename(native(from), native(to)).catch(refuse);
    return true;
  }

  private names(): Promise<OwnerNames> {
    this.ownerNames ??= loadOwnerNames();
    return this.ownerNames;
  }
}
