import { constants, type Dirent } from 'node:fs';
import * as fs from 'node:fs/promises';
import { homedir } from 'node:os';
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
import { ignore, isRefusal, Refusal, unlessRefused } from '../files/refusal';
import { utf8Names } from '../names';
import { loadOwnerNames, type OwnerNames } from './accounts';
import { call, refuse } from './calls';
import { kindOf, LocalFile, timesOf, toAttributes } from './local-file';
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

const FLAGS: Record<OpenMode, number> = {
  read: constants.O_RDONLY,
  create: constants.O_WRONLY | constants.O_CREAT | constants.O_EXCL,
  update: constants.O_WRONLY,
};

function native(path: string): Buffer {
  return utf8Names.encode(toNativePath(path));
}

async function describe(folder: string, found: Dirent[], ownersOf: OwnerNames): Promise<Listed[]> {
  const batch: Listed[] = [];
  const add = (name: string, attributes: Attributes): void => {
    const { owner, group } = ownersOf(attributes);
    batch.push({ name, attributes, owner, group });
  };
  const lookAt = (dirent: Dirent): Promise<unknown> => {
    const name = utf8Names.decode(dirent.name as unknown as Buffer);
    return call('lstat', native(joinPath(folder, name))).then(
      (stats) => add(name, toAttributes(stats)),
      (error: unknown) =>
        isRefusal(error, 'not-found') || add(name, { kind: kindOf(dirent), size: 0, modified: 0, mode: 0 }),
    );
  };
  await Promise.all(found.map(lookAt));
  return batch;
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
    return toAttributes(await call('lstat', native(path)));
  }

  async countLinks(path: string): Promise<number> {
    return (await call('lstat', native(path))).nlink;
  }

  async stat(path: string): Promise<Attributes> {
    return fs.stat(native(path)).then(toAttributes, refuse);
  }

  async readLink(path: string): Promise<string> {
    return toProviderPath(utf8Names.decode(await fs.readlink(native(path), 'buffer').catch(refuse)));
  }

  async open(path: string, how: OpenMode, mode?: number): Promise<OpenFile> {
    return new LocalFile(await call('open', native(path), FLAGS[how], mode ?? 0o666));
  }

  async makeFolder(path: string, mode?: number): Promise<void> {
    await fs.mkdir(native(path), mode).catch(refuse);
  }

  async makeLink(path: string, pointsTo: string, modified?: number): Promise<void> {
    await fs.symlink(native(pointsTo), native(path)).catch(refuse);
    if (modified !== undefined) await fs.lutimes(native(path), ...timesOf(modified)).catch(ignore);
  }

  async stamp(path: string, { mode, modified }: Stamp): Promise<void> {
    if (modified !== undefined) await fs.utimes(native(path), ...timesOf(modified)).catch(refuse);
    if (mode !== undefined) await fs.chmod(native(path), mode).catch(refuse);
  }

  async setOwner(path: string, uid: number, gid: number): Promise<void> {
    await fs.chown(native(path), uid, gid).catch(refuse);
  }

  async removeFile(path: string): Promise<void> {
    await call('unlink', native(path));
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
      await call('link', native(from), native(to));
    } catch {
      // The name is taken, or the file system has no hard links.
      if (await unlessRefused(this.lstat(to), 'not-found')) throw new Refusal('exists');
      await this.replace(from, to);
      return;
    }
    await this.removeFile(from);
  }

  async replace(from: string, to: string): Promise<boolean> {
    await call('rename', native(from), native(to));
    return true;
  }

  private names(): Promise<OwnerNames> {
    this.ownerNames ??= loadOwnerNames();
    return this.ownerNames;
  }
}
