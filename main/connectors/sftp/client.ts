import type { Duplex } from 'node:stream';
import { YonderError } from '../../../app/errors';
import type { Attributes, OpenFile, OpenMode, Space, Stamp } from '../files/file-system';
import { ignore, unlessRefused } from '../files/refusal';
import { Channel } from './channel';
import { type Field, Has, type Name, type Packet, protocolError, stampFields, Type } from './packets';
import { refusalOf } from './status';

const OK = 0;
const END_OF_FILE = 1;
/** What every server must accept. */
const SAFE_CHUNK = 32 * 1024;
const LARGEST_CHUNK = 255 * 1024;
const LONGEST_HANDLE = 1024;
const FSYNC = 'fsync@openssh.com';
const OPEN_FLAGS: Record<OpenMode, number> = { read: 0x01, update: 0x02, create: 0x02 | 0x08 | 0x20 };

function isPlain(path: Buffer): boolean {
  return /^[\w./-]+$/.test(path.toString('latin1'));
}

function readHandle(reply: Packet): Buffer {
  const handle = reply.bytes();
  if (handle.length > LONGEST_HANDLE) throw protocolError('it gave a file handle that is too long');
  return Buffer.from(handle);
}

function readPath(reply: Packet): Buffer {
  if (reply.uint32() < 1) throw protocolError('it answered with no path where one was due');
  return reply.bytes();
}

function readAttributes(reply: Packet): Attributes {
  return reply.attributes();
}

/** The calls of SFTP version 3 and OpenSSH's extensions, with paths as bytes. Any number may be under way. */
export class SftpClient {
  private readonly channel: Channel;
  private chunkSize?: Promise<number>;

  constructor(stream: Duplex) {
    this.channel = new Channel(stream);
  }

  get ended(): boolean {
    return this.channel.ended;
  }

  /** Ends the stream. Every call fails from then on. */
  end(): void {
    this.channel.fail(new YonderError('disconnected', 'The channel to the server was closed.'));
  }

  async has(extension: string): Promise<boolean> {
    return (await this.channel.extensions).has(extension);
  }

  /** No other server has this extension. */
  isOpenSsh(): Promise<boolean> {
    return this.has('lsetstat@openssh.com');
  }

  realPath(path: Buffer): Promise<Buffer> {
    return this.ask(Type.realpath, [path], Type.name, readPath, isPlain(path));
  }

  readLink(path: Buffer): Promise<Buffer> {
    return this.ask(Type.readlink, [path], Type.name, readPath);
  }

  stat(path: Buffer): Promise<Attributes> {
    return this.ask(Type.stat, [path], Type.attrs, readAttributes, isPlain(path));
  }

  /** ProFTPD follows a link even here, so all but OpenSSH are also asked whether the path is one. */
  async lstat(path: Buffer): Promise<Attributes> {
    const [attributes, target] = await Promise.all([
      this.ask(Type.lstat, [path], Type.attrs, readAttributes, isPlain(path)),
      this.isOpenSsh().then((trusted) => (trusted ? undefined : unlessRefused(this.readLink(path)))),
    ]);
    const followedLink = attributes.kind !== 'link' && target !== undefined && !target.equals(path);
    return followedLink ? { ...attributes, followedLink } : attributes;
  }

  openFolder(path: Buffer): Promise<Buffer> {
    return this.ask(Type.opendir, [path], Type.handle, readHandle, isPlain(path));
  }

  /** The next page, or undefined at the end. It is decoded when called, so that pages can wait as bytes. */
  async readFolder(handle: Buffer): Promise<(() => Name[]) | undefined> {
    const reply = await this.channel.request(Type.readdir, [handle]);
    const page = this.decode(() => this.expect(reply, Type.name, END_OF_FILE));
    return page && (() => this.decode(() => page.names()));
  }

  close(handle: Buffer): Promise<void> {
    return this.order(Type.close, [handle]);
  }

  async open(path: Buffer, how: OpenMode, mode?: number): Promise<OpenFile> {
    const fields = [path, OPEN_FLAGS[how], ...(mode === undefined ? [0] : [Has.mode, mode])];
    this.chunkSize ??= this.askChunkSize();
    const [handle, chunkSize, syncs] = await Promise.all([
      this.ask(Type.open, fields, Type.handle, readHandle),
      this.chunkSize,
      this.has(FSYNC),
    ]);
    return {
      chunkSize,
      stat: () => this.ask(Type.fstat, [handle], Type.attrs, readAttributes),
      read: (position, length) => this.read(handle, position, length),
      write: (position, bytes) => this.order(Type.write, [handle, BigInt(position), bytes]),
      truncate: (size) => this.order(Type.fsetstat, [handle, Has.size, BigInt(size)]),
      setMode: (bits) => this.order(Type.fsetstat, [handle, Has.mode, bits]),
      setOwner: (uid, gid) => this.order(Type.fsetstat, [handle, Has.owner, uid, gid]),
      stamp: (stamp) => this.order(Type.fsetstat, [handle, ...stampFields(stamp)]),
      sync: async () => {
        // It is sent at once, so that a close may follow without waiting.
        if (syncs) await unlessRefused(this.order(Type.extended, [FSYNC, handle]), 'invalid', 'unsupported');
      },
      close: () => this.close(handle),
    };
  }

  /** The start of a file, in no more round trips than the first page of a listing takes. */
  async peek(path: Buffer): Promise<Buffer> {
    const handle = await this.ask(Type.open, [path, OPEN_FLAGS.read, 0], Type.handle, readHandle, isPlain(path));
    try {
      return await this.read(handle, 0, SAFE_CHUNK);
    } finally {
      this.close(handle).catch(ignore);
    }
  }

  makeFolder(path: Buffer, mode?: number): Promise<void> {
    return this.order(Type.mkdir, [path, ...stampFields({ mode })]);
  }

  /** Servers differ on which of the two is the link. */
  symlink(first: Buffer, second: Buffer): Promise<void> {
    return this.order(Type.symlink, [first, second]);
  }

  stamp(path: Buffer, stamp: Stamp): Promise<void> {
    return this.order(Type.setstat, [path, ...stampFields(stamp)]);
  }

  async stampLink(path: Buffer, modified: number): Promise<void> {
    await unlessRefused(this.extendedOrder('lsetstat@openssh.com', [path, ...stampFields({ modified })]));
  }

  setOwner(path: Buffer, uid: number, gid: number): Promise<void> {
    return this.order(Type.setstat, [path, Has.owner, uid, gid]);
  }

  removeFile(path: Buffer): Promise<void> {
    return this.order(Type.remove, [path]);
  }

  removeFolder(path: Buffer): Promise<void> {
    return this.order(Type.rmdir, [path]);
  }

  rename(from: Buffer, to: Buffer): Promise<void> {
    return this.order(Type.rename, [from, to]);
  }

  /** Answers false if the server cannot. */
  async replace(from: Buffer, to: Buffer): Promise<boolean> {
    return (await unlessRefused(this.extendedOrder('posix-rename@openssh.com', [from, to]), 'unsupported')) ?? false;
  }

  spaceAt(path: Buffer): Promise<Space | undefined> {
    return this.extendedAsk('statvfs@openssh.com', [path], (reply) => {
      const [, blockSize = 0, , , blocksLeft = 0, files, , filesLeft, , flags = 0] = Array.from({ length: 10 }, () =>
        reply.uint64(),
      );
      return { available: files !== 0 && filesLeft === 0 ? 0 : blockSize * blocksLeft, readOnly: flags % 2 === 1 };
    });
  }

  /** The names of a user and a group. One that the server does not know is empty. */
  namesOf(uid: number, gid: number): Promise<Buffer[] | undefined> {
    const ids = [uid, gid].map((id) => Buffer.of(id >>> 24, id >>> 16, id >>> 8, id));
    // Each answer is a list that holds one string, after its length.
    return this.extendedAsk('users-groups-by-id@openssh.com', ids, (reply) => ids.map(() => reply.bytes().subarray(4)));
  }

  private async read(handle: Buffer, position: number, length: number): Promise<Buffer> {
    const reply = await this.channel.request(Type.read, [handle, BigInt(position), length]);
    return this.decode(() => {
      const bytes = this.expect(reply, Type.data, END_OF_FILE)?.bytes() ?? Buffer.of();
      if (bytes.length > length) throw protocolError('it sent more of a file than was asked for');
      return bytes;
    });
  }

  private async askChunkSize(): Promise<number> {
    const stated = await this.extendedAsk('limits@openssh.com', [], (reply) => {
      const [packet, read, write] = [reply.uint64(), reply.uint64(), reply.uint64()];
      // Zero means that the server states no limit.
      return Math.min(packet > 2048 ? packet - 1024 : LARGEST_CHUNK, read || SAFE_CHUNK, write || SAFE_CHUNK);
    });
    return Math.min(stated ?? SAFE_CHUNK, LARGEST_CHUNK);
  }

  /** Undefined if the server lacks the extension, or refuses. */
  private async extendedAsk<T>(name: string, fields: Field[], read: (reply: Packet) => T): Promise<T | undefined> {
    if (!(await this.channel.extensions).has(name)) return undefined;
    return unlessRefused(this.ask(Type.extended, [name, ...fields], Type.extendedReply, read));
  }

  /** False if the server lacks the extension. */
  private async extendedOrder(name: string, fields: Field[]): Promise<boolean> {
    if (!(await this.channel.extensions).has(name)) return false;
    await this.order(Type.extended, [name, ...fields]);
    return true;
  }

  private async ask<T>(
    type: number,
    fields: Field[],
    due: number,
    read: (reply: Packet) => T,
    early = false,
  ): Promise<T> {
    const reply = await this.channel.request(type, fields, early);
    return this.decode(() => {
      this.expect(reply, due);
      return read(reply);
    });
  }

  private async order(type: number, fields: Field[]): Promise<void> {
    const reply = await this.channel.request(type, fields);
    this.decode(() => this.expect(reply, undefined, OK));
  }

  /** The reply if it has the type that is due, and undefined if it is the status that is `allowed`. */
  private expect(reply: Packet, due: number | undefined, allowed?: number): Packet | undefined {
    if (reply.type === due) return reply;
    if (reply.type !== Type.status) throw protocolError(`it answered with a packet of the wrong type (${reply.type})`);
    const status = reply.uint32();
    if (status === allowed) return undefined;
    throw status === OK ? protocolError('it reported success without the answer') : refusalOf(status, reply);
  }

  /** After one malformed reply, nothing more from this stream is believed. */
  private decode<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (error instanceof YonderError) this.channel.fail(error);
      throw error;
    }
  }
}
