import type { DriverEntry, DriverWriter, FileDriver } from '../../../app/api/types/file-driver';
import { throwIfAborted } from '../../../app/errors';
import { baseName, joinPath, parentPath } from '../../../app/files/paths';
import { mayWrite } from '../files/entries';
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
import { isUsableName } from '../files/plugin-system';
import { isRefusal, Refusal, unlessRefused } from '../files/refusal';
import type { NameCodec } from '../names';
import { checkNames, OwnerIds, refuse } from './driver-calls';
import { DriverFile, type FileCalls } from './driver-file';

const MOST_LINKS = 40;

const targetOf = (path: string, link: string): string =>
  link.startsWith('/') ? link : joinPath(parentPath(path), link);

/** The system calls on top of a plug-in's driver. */
export class DriverSystem implements FileSystem {
  private readonly owners = new OwnerIds();
  private readonly claimed = new Set<string>();

  constructor(
    private readonly driver: FileDriver,
    private readonly names: NameCodec,
  ) {}

  async traits(): Promise<Traits> {
    const { driver } = this;
    const { modes, times } = (await driver.abilities?.().catch(refuse)) ?? {
      modes: driver.setMode !== undefined,
      times: driver.setModified !== undefined,
    };
    const fixed = { remote: true, inOrder: false, posix: false, appendsOnly: true, replaces: true, windows: false };
    return { ...fixed, keepsModes: modes, keepsTimes: times };
  }

  async home(): Promise<string> {
    return this.decode(await this.driver.home().catch(refuse));
  }

  async realPath(path: string): Promise<string> {
    const found = await this.follow(path);
    if (found.attributes.kind === 'folder') return this.realFolder(found.path);
    return joinPath(await this.realFolder(parentPath(found.path)), baseName(found.path));
  }

  async login(): Promise<Login | undefined> {
    const { user } = this.driver;
    return user === undefined ? undefined : { uid: this.owners.idOf(user) };
  }

  async ownersOf({ uid, gid }: Attributes): Promise<Owners> {
    return { owner: this.owners.nameOf(uid), group: this.owners.nameOf(gid) };
  }

  async spaceAt(): Promise<undefined> {}

  async *readFolder(path: string, signal?: AbortSignal): AsyncGenerator<Listed[]> {
    const folder = await this.encode(path);
    const targets = new Map<string, Promise<Attributes>>();
    const toListed = (entry: DriverEntry): Listed => {
      const { owner, group, link } = entry;
      const listed = { name: this.decode(entry.name), attributes: this.attributesOf(entry), owner, group };
      if (link === undefined) return listed;
      const follow = (): Promise<Attributes> => {
        const target = targets.get(link) ?? this.stat(joinPath(path, listed.name));
        targets.set(link, target);
        return target;
      };
      return { ...listed, link: { pointsTo: this.decode(link), follow } };
    };
    try {
      for await (const batch of this.driver.list(folder, { signal })) yield batch.filter(isUsableName).map(toListed);
    } catch (error) {
      throwIfAborted(signal);
      refuse(error);
    }
  }

  async lstat(path: string): Promise<Attributes> {
    return this.attributesOf(await this.describe(path));
  }

  async stat(path: string): Promise<Attributes> {
    return (await this.follow(path)).attributes;
  }

  async readLink(path: string): Promise<string> {
    const { link } = await this.describe(path);
    if (link === undefined) throw new Refusal('unsupported', 'the host does not tell what it points to');
    return this.decode(link);
  }

  async read(path: string, position: number, length: number): Promise<Uint8Array> {
    return this.driver.read(await this.encode(path), position, length).catch(refuse);
  }

  async open(path: string, how: OpenMode, mode?: number): Promise<OpenFile> {
    const calls: FileCalls = {
      stat: () => this.stat(path),
      stamp: (stamp) => this.stamp(path, stamp),
      read: (position, length) => this.read(path, position, length),
      writer: (kind) => this.writer(path, kind),
    };
    if (how === 'read') return new DriverFile(calls);
    if (how === 'update') {
      const old = await this.stat(path);
      if (!(await this.canAppend(path)) && !mayWrite(old, await this.login())) throw new Refusal('denied');
      return new DriverFile(calls, old.size);
    }
    // Where files may not be overwritten, the empty one that was made first must go.
    const writer: FileCalls['writer'] = async (kind) =>
      (await unlessRefused(calls.writer(kind), 'exists')) ?? this.removeFile(path).then(() => calls.writer(kind));
    const file = new DriverFile({ ...calls, writer }, 0, await this.writer(path, 'create'));
    // What others may not read must not be open to them while it is written.
    if (mode !== undefined && !(mode & 0o004)) await unlessRefused(file.setMode(mode));
    return file;
  }

  async canAppend(path: string): Promise<boolean> {
    const writer = await unlessRefused(this.writer(path, 'append'), 'unsupported');
    await writer?.close();
    return writer !== undefined;
  }

  async makeFolder(path: string, mode?: number): Promise<void> {
    await this.driver.makeFolder(await this.encode(path)).catch(refuse);
    if (mode !== undefined && !(mode & 0o004)) await unlessRefused(this.stamp(path, { mode }));
  }

  async makeLink(path: string, pointsTo: string): Promise<void> {
    if (!this.driver.makeLink) throw new Refusal('unsupported', 'this host cannot make links');
    await this.driver.makeLink(await this.encode(path), this.toDriver(pointsTo)).catch(refuse);
  }

  /** A mode that can't be set does not keep the time from being set. */
  async stamp(path: string, { mode, modified }: Stamp): Promise<void> {
    const at = await this.encode(path);
    const unsupported = (): Promise<never> => Promise.reject(new Refusal('unsupported'));
    const outcomes = await Promise.allSettled([
      mode !== undefined && (this.driver.setMode?.(at, mode).catch(refuse) ?? unsupported()),
      modified !== undefined && (this.driver.setModified?.(at, modified).catch(refuse) ?? unsupported()),
    ]);
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  async setOwner(): Promise<void> {
    throw new Refusal('unsupported');
  }

  async removeFile(path: string): Promise<void> {
    await this.driver.removeFile(await this.encode(path)).catch(refuse);
  }

  async removeFolder(path: string): Promise<void> {
    await this.driver.removeFolder(await this.encode(path)).catch(refuse);
  }

  /** The driver's rename may replace, so the name is looked at once more, and no two of ours race for it. */
  async rename(from: string, to: string): Promise<void> {
    if (this.claimed.has(to)) throw new Refusal('exists');
    this.claimed.add(to);
    try {
      if (await unlessRefused(this.describe(to))) throw new Refusal('exists');
      await this.renameOver(from, to);
    } finally {
      this.claimed.delete(to);
    }
  }

  place(from: string, to: string): Promise<void> {
    return this.rename(from, to);
  }

  async replace(from: string, to: string): Promise<boolean> {
    return (
      (await unlessRefused(
        this.renameOver(from, to).then(() => true),
        'exists',
      )) ?? false
    );
  }

  private async renameOver(from: string, to: string): Promise<void> {
    await this.driver.rename(await this.encode(from), await this.encode(to)).catch(refuse);
  }

  private async writer(path: string, how: 'create' | 'append'): Promise<DriverWriter> {
    const writer = await this.driver[how]?.(await this.encode(path)).catch(refuse);
    if (!writer) throw new Refusal('unsupported', 'this host cannot add to a file');
    return { write: (bytes) => writer.write(bytes).catch(refuse), close: () => writer.close().catch(refuse) };
  }

  private async describe(path: string): Promise<DriverEntry> {
    return this.driver.describe(await this.encode(path)).catch(refuse);
  }

  private async follow(start: string): Promise<{ path: string; attributes: Attributes }> {
    const seen = new Set<string>();
    let path = start;
    try {
      while (seen.size < MOST_LINKS && seen.size < seen.add(path).size) {
        const entry = await this.describe(path);
        if (entry.kind !== 'link') return { path, attributes: this.attributesOf(entry) };
        if (entry.link === undefined) break;
        path = await this.withoutDots(targetOf(path, this.decode(entry.link)));
      }
      throw new Refusal('not-found');
    } catch (error) {
      // A host that shows only a part of its disk may name a target that is not the way there.
      const real = isRefusal(error) && path !== start ? await unlessRefused(this.realFolder(start)) : undefined;
      if (real === undefined || !this.driver.realFolder) throw error;
      return { path: real, attributes: { ...(await this.lstat(real)), kind: 'folder' } };
    }
  }

  private async realFolder(path: string): Promise<string> {
    const real = await this.driver.realFolder?.(await this.encode(path)).catch(refuse);
    return real === undefined ? path : this.decode(real);
  }

  /** Only the host knows where `..` leads from a linked folder. */
  private async withoutDots(path: string): Promise<string> {
    let plain = '/';
    for (const name of path.split('/')) {
      if (name === '..') plain = parentPath(await this.realFolder(plain));
      else if (name !== '' && name !== '.') plain = joinPath(plain, name);
    }
    return plain;
  }

  private attributesOf({ kind, size, modified, mode, owner, group }: DriverEntry): Attributes {
    const [uid, gid] = [owner, group].map((name) => (name === undefined ? undefined : this.owners.idOf(name)));
    return { kind, size, modified, mode, uid, gid };
  }

  private async encode(path: string): Promise<string> {
    checkNames(path);
    return this.toDriver(await this.withoutDots(path));
  }

  private toDriver(text: string): string {
    return this.driver.bytePaths ? this.names.encode(text).toString('latin1') : text;
  }

  private decode(text: string): string {
    return this.driver.bytePaths ? this.names.decode(Buffer.from(text, 'latin1')) : text;
  }
}
