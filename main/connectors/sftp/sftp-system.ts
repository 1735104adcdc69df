import { baseName, isRootPath, parentPath, resolvePath } from '../../../app/files/paths';
import type {
  Attributes,
  FileSystem,
  Listed,
  Login,
  OpenFile,
  OpenMode,
  Owners,
  Space,
  Stamp,
  Traits,
} from '../files/file-system';
import { ignore, unlessRefused } from '../files/refusal';
import { spareName } from '../files/write-file';
import type { NameCodec } from '../names';
import type { SftpClient } from './client';
import { protocolError } from './packets';
import { closeFolder, readFolder } from './read-folder';

const HERE = Buffer.from('.');
const MOST_OWNERS = 10_000;
const MOST_REPEATS = 10_000;
// Mode, link count, owner, group (which may have spaces), size, and the start of the date.
const LONG_NAME = /^\S{10,11} +\S+ +(\S+) +(\S+(?: \S+)*?) +\d+ +(?:\p{L}|\d+[ -])/u;

function isName(name: string, onWindows: boolean): boolean {
  if (name === '' || name === '.' || name === '..' || name.includes('/') || name.includes('\0')) return false;
  return !(onWindows && name.includes('\\'));
}

export function isOnDrive(path: string): boolean {
  return /^\/[A-Za-z]:(\/|$)/.test(path);
}

/** Windows' OpenSSH gives every file the owner 0. */
function withoutWindowsOwners(path: string, attributes: Attributes): Attributes {
  return isOnDrive(path) ? { ...attributes, uid: undefined, gid: undefined } : attributes;
}

/** A server's files over one SFTP stream. */
export class SftpSystem implements FileSystem {
  private linkComesFirst?: Promise<boolean>;
  private homePath?: Promise<string>;
  private openHome?: { path: string; opening: Promise<Buffer> };
  private readonly loginFound: Promise<Login | undefined>;
  private readonly users = new Map<number, string>();
  private readonly groups = new Map<number, string>();
  private readonly lookUps = new Map<string, Promise<void>>();

  constructor(
    readonly client: SftpClient,
    private readonly names: NameCodec,
  ) {
    this.loginFound = this.findLogin();
    this.loginFound.catch(ignore);
  }

  async traits(): Promise<Traits> {
    const [isOpenSsh, replaces] = await Promise.all([
      this.client.isOpenSsh(),
      this.client.has('posix-rename@openssh.com'),
    ]);
    return {
      remote: true,
      inOrder: isOpenSsh,
      posix: isOpenSsh,
      appendsOnly: false,
      replaces,
      keepsModes: true,
      keepsTimes: true,
      windows: false,
    };
  }

  async realPath(path: string): Promise<string> {
    return resolvePath(this.toPath(await this.client.realPath(this.toBytes(path))), '/');
  }

  home(): Promise<string> {
    this.homePath ??= this.findHome().catch((error: unknown) => {
      this.homePath = undefined;
      throw error;
    });
    return this.homePath;
  }

  login(): Promise<Login | undefined> {
    return this.loginFound;
  }

  async ownersOf({ uid, gid }: Attributes): Promise<Owners> {
    if (uid === undefined || gid === undefined) return {};
    if (!this.users.has(uid) || !this.groups.has(gid)) await this.lookUp(uid, gid);
    return { owner: this.users.get(uid) ?? String(uid), group: this.groups.get(gid) ?? String(gid) };
  }

  async spaceAt(path: string): Promise<Space | undefined> {
    return this.client.spaceAt(this.toBytes(path));
  }

  /** Each name once: a server may repeat some, as when the folder changes while it is read. */
  async *readFolder(path: string, signal?: AbortSignal): AsyncGenerator<Listed[]> {
    const onWindows = isOnDrive(path);
    const seen = new Set<string>();
    let dropped = 0;
    for await (const page of readFolder(this.client, this.openFolder(path), signal)) {
      const batch: Listed[] = [];
      for (const { name: bytes, longName, attributes } of page) {
        const name = this.names.decode(bytes);
        if (isName(name, onWindows) && !seen.has(name)) {
          seen.add(name);
          const ownerless = onWindows || (path === '/' && isOnDrive(path + name));
          batch.push(ownerless ? { name, attributes } : this.withOwners(name, attributes, longName));
        } else if (++dropped > seen.size + MOST_REPEATS) throw protocolError('its listing repeats itself without end');
      }
      yield batch;
    }
  }

  /** SFTP has the count only in a listing's lines for people. */
  async countLinks(path: string, signal?: AbortSignal): Promise<number> {
    const wanted = this.names.encode(baseName(path));
    for await (const page of readFolder(this.client, this.openFolder(parentPath(path)), signal)) {
      const found = page.find(({ name }) => name.equals(wanted));
      if (found) return Number(/^\S{10,11} +(\d+) /.exec(found.longName.toString('latin1', 0, 40))?.[1] ?? 1);
    }
    return 1;
  }

  async lstat(path: string): Promise<Attributes> {
    return withoutWindowsOwners(path, await this.client.lstat(this.toBytes(path)));
  }

  async stat(path: string): Promise<Attributes> {
    return withoutWindowsOwners(path, await this.client.stat(this.toBytes(path)));
  }

  async readLink(path: string): Promise<string> {
    return this.toPath(await this.client.readLink(this.toBytes(path)));
  }

  async open(path: string, how: OpenMode, mode?: number): Promise<OpenFile> {
    return this.client.open(this.toBytes(path), how, mode);
  }

  async makeFolder(path: string, mode?: number): Promise<void> {
    return this.client.makeFolder(this.toBytes(path), mode);
  }

  async makeLink(path: string, pointsTo: string, modified?: number): Promise<void> {
    const [link, target] = [this.toBytes(path), this.names.encode(pointsTo)];
    this.linkComesFirst ??= this.findLinkOrder(path).catch((error: unknown) => {
      this.linkComesFirst = undefined;
      throw error;
    });
    await ((await this.linkComesFirst) ? this.client.symlink(link, target) : this.client.symlink(target, link));
    if (modified !== undefined) await this.client.stampLink(link, modified);
  }

  async stamp(path: string, stamp: Stamp): Promise<void> {
    return this.client.stamp(this.toBytes(path), stamp);
  }

  async setOwner(path: string, uid: number, gid: number): Promise<void> {
    return this.client.setOwner(this.toBytes(path), uid, gid);
  }

  place(from: string, to: string): Promise<void> {
    return this.rename(from, to);
  }

  async removeFile(path: string): Promise<void> {
    return this.client.removeFile(this.toBytes(path));
  }

  async removeFolder(path: string): Promise<void> {
    return this.client.removeFolder(this.toBytes(path));
  }

  async rename(from: string, to: string): Promise<void> {
    return this.client.rename(this.toBytes(from), this.toBytes(to));
  }

  async replace(from: string, to: string): Promise<boolean> {
    return this.client.replace(this.toBytes(from), this.toBytes(to));
  }

  /** OpenSSH has the two paths the other way round than the draft. A wrong guess would put a link where it should point. */
  private async findLinkOrder(beside: string): Promise<boolean> {
    if (await this.client.isOpenSsh()) return false;
    const [first, second] = [this.toBytes(spareName(beside, 'tmp')), this.toBytes(spareName(beside, 'tmp'))];
    await this.client.symlink(first, second);
    const isFirst = (await unlessRefused(this.client.readLink(first))) !== undefined;
    await unlessRefused(this.client.removeFile(isFirst ? first : second));
    return isFirst;
  }

  /** Who asks for home mostly lists it at once. So it is opened meanwhile, which saves a round trip, and kept for one turn. */
  private async findHome(): Promise<string> {
    const opening = this.client.openFolder(HERE);
    opening.catch(ignore);
    try {
      const path = resolvePath(this.toPath(await this.client.realPath(HERE)), '/');
      this.openHome = { path, opening };
      setImmediate(() => {
        if (this.openHome) closeFolder(this.client, opening);
        this.openHome = undefined;
      });
      return path;
    } catch (error) {
      closeFolder(this.client, opening);
      throw error;
    }
  }

  private openFolder(path: string): Promise<Buffer> {
    if (this.openHome?.path !== path) return this.client.openFolder(this.toBytes(path));
    const { opening } = this.openHome;
    this.openHome = undefined;
    return opening;
  }

  /** To Windows, `C:` alone is the current folder of that drive. */
  private toBytes(path: string): Buffer {
    return this.names.encode(path !== '/' && isRootPath(path) ? `${path}/` : path);
  }

  private toPath(bytes: Buffer): string {
    if (bytes.includes(0)) throw protocolError('it sent a path with a NUL in it');
    return this.names.decode(bytes);
  }

  /** SFTP cannot say who is logged in. Linux can; elsewhere the owner of home is the best guess. */
  private async findLogin(): Promise<Login | undefined> {
    const [status = '', home] = await Promise.all([
      unlessRefused(this.client.peek(Buffer.from('/proc/self/status')).then(String)),
      unlessRefused(this.client.stat(HERE)),
    ]);
    const effective = (label: string): string | undefined =>
      new RegExp(`^${label}:\\t\\d+\\t(\\d+)`, 'm').exec(status)?.[1];
    const [uid, gid] = [effective('Uid'), effective('Gid')];
    const others = /^Groups:(.*)/m.exec(status)?.[1]?.match(/\d+/g) ?? [];
    if (uid && gid) return { uid: Number(uid), groups: [gid, ...others].map(Number) };
    // A chroot's home belongs to root, whoever logs in.
    return home?.uid && home.gid !== undefined ? { uid: home.uid, groups: [home.gid] } : undefined;
  }

  private withOwners(name: string, attributes: Attributes, longName: Buffer): Listed {
    const { uid, gid } = attributes;
    const [knownOwner, knownGroup] = [this.users.get(uid ?? -1), this.groups.get(gid ?? -1)];
    if (knownOwner && knownGroup) return { name, attributes, owner: knownOwner, group: knownGroup };
    const [, owner, group] = LONG_NAME.exec(this.names.decode(longName.subarray(0, 256))) ?? [];
    this.remember(uid, owner, gid, group);
    return { name, attributes, owner: owner ?? uid?.toString(), group: group ?? gid?.toString() };
  }

  private lookUp(uid: number, gid: number): Promise<void> {
    const key = `${uid}:${gid}`;
    const asked =
      this.lookUps.get(key) ??
      this.client.namesOf(uid, gid).then((found) => {
        const [owner, group] = found?.map((name) => this.names.decode(name)) ?? [];
        this.remember(uid, owner, gid, group);
      });
    if (this.lookUps.size < MOST_OWNERS) this.lookUps.set(key, asked);
    return asked;
  }

  private remember(uid?: number, owner?: string, gid?: number, group?: string): void {
    if (uid !== undefined && owner && this.users.size < MOST_OWNERS) this.users.set(uid, owner);
    if (gid !== undefined && group && this.groups.size < MOST_OWNERS) this.groups.set(gid, group);
  }
}
