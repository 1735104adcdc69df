// SFTP version 3 on the wire (draft-ietf-secsh-filexfer-02).
import { YonderError } from '../../../app/errors';
import type { Attributes, Stamp } from '../files/file-system';

export const Type = {
  init: 1,
  version: 2,
  open: 3,
  close: 4,
  read: 5,
  write: 6,
  lstat: 7,
  fstat: 8,
  setstat: 9,
  fsetstat: 10,
  opendir: 11,
  readdir: 12,
  remove: 13,
  mkdir: 14,
  rmdir: 15,
  realpath: 16,
  stat: 17,
  rename: 18,
  readlink: 19,
  symlink: 20,
  status: 101,
  handle: 102,
  data: 103,
  name: 104,
  attrs: 105,
  extended: 200,
  extendedReply: 201,
} as const;

/** The flags that say which attributes follow. */
export const Has = { size: 1, owner: 2, mode: 4, times: 8, extended: 0x80000000 } as const;

/** A number takes 32 bits and a bigint 64. Bytes and text go with their length. */
export type Field = number | bigint | Uint8Array | string;

export function protocolError(fault: string): YonderError {
  return new YonderError('protocol', `The server does not speak SFTP correctly: ${fault}.`);
}

function sizeOf(field: Field): number {
  if (typeof field === 'number') return 4;
  return typeof field === 'bigint' ? 8 : 4 + Buffer.byteLength(field);
}

/** `following` bytes belong to the packet, and are sent after it. */
export function encodePacket(type: number, fields: Field[], following = 0): Buffer {
  const length = fields.reduce<number>((sum, field) => sum + sizeOf(field), 1);
  const packet = Buffer.allocUnsafe(4 + length);
  let at = packet.writeUInt8(type, packet.writeUInt32BE(length + following));
  for (const field of fields) {
    if (typeof field === 'number') at = packet.writeUInt32BE(field, at);
    else if (typeof field === 'bigint') at = packet.writeBigUInt64BE(field, at);
    else {
      const bytes = typeof field === 'string' ? Buffer.from(field) : field;
      at = packet.writeUInt32BE(bytes.length, at);
      packet.set(bytes, at);
      at += bytes.length;
    }
  }
  return packet;
}

/** The attributes of a request that sets them. Version 3 has whole seconds, from 1970 to 2106. */
export function stampFields({ mode, modified }: Stamp): Field[] {
  const seconds = (time: number): number => Math.min(Math.max(Math.floor(time / 1000), 0), 0xffffffff);
  const times = modified === undefined ? [] : [seconds(Date.now()), seconds(modified)];
  const flags = modified === undefined ? 0 : Has.times;
  // ProFTPD ignores a mode of zero, unless it comes with the bits of a type.
  return mode === undefined ? [flags, ...times] : [flags | Has.mode, mode || 0o100000, ...times];
}

export interface Name {
  name: Buffer;
  /** A line as from `ls -l`. */
  longName: Buffer;
  attributes: Attributes;
}

const KINDS: Record<number, Attributes['kind']> = { 4: 'folder', 8: 'file', 10: 'link' };
const KINDS_BY_LETTER: Record<number, Attributes['kind']> = { 100: 'folder', 108: 'link' };

/** Reads the fields of one packet in turn. Reading past its end is a `protocol` error. */
export class Packet {
  readonly type: number;
  private at = 0;

  /** `body` starts with the type. */
  constructor(private readonly body: Buffer) {
    this.type = body.readUInt8(this.take(1));
  }

  get ended(): boolean {
    return this.at === this.body.length;
  }

  uint32(): number {
    return this.body.readUInt32BE(this.take(4));
  }

  uint64(): number {
    return Math.min(this.uint32() * 2 ** 32 + this.uint32(), Number.MAX_SAFE_INTEGER);
  }

  bytes(): Buffer {
    const start = this.take(this.uint32());
    return this.body.subarray(start, this.at);
  }

  /** `assumed` is the kind of a file whose mode does not tell. */
  attributes(assumed: Attributes['kind'] = 'file'): Attributes {
    const flags = this.uint32();
    const size = flags & Has.size ? this.uint64() : 0;
    const uid = flags & Has.owner ? this.uint32() : undefined;
    const gid = flags & Has.owner ? this.uint32() : undefined;
    const bits = flags & Has.mode ? this.uint32() : undefined;
    if (flags & Has.times) this.take(4);
    const modified = flags & Has.times ? this.uint32() * 1000 : 0;
    for (let left = flags & Has.extended ? this.uint32() * 2 : 0; left > 0; left--) this.bytes();
    const format = ((bits ?? 0) >> 12) & 15;
    const kind = format === 0 ? assumed : (KINDS[format] ?? 'special');
    return { kind, size, modified, mode: bits === undefined ? undefined : bits & 0o7777, uid, gid };
  }

  names(): Name[] {
    const names: Name[] = [];
    for (let left = this.uint32(); left > 0; left--) {
      const name = this.bytes();
      const longName = this.bytes();
      names.push({ name, longName, attributes: this.attributes(KINDS_BY_LETTER[longName[0] ?? 0]) });
    }
    return names;
  }

  private take(count: number): number {
    if (count > this.body.length - this.at) throw protocolError('a packet ends in the middle of a field');
    this.at += count;
    return this.at - count;
  }
}
