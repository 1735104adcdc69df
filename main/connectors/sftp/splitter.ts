import { YonderError } from '../../../app/errors';
import { counted, quoted } from '../../../app/text/printable';
import { borrowBuffer, discard } from '../files/buffers';
import { Packet, protocolError, Type } from './packets';

/** Four times what OpenSSH allows. */
const LARGEST_PACKET = 1024 * 1024;
const MOST_NOISE = 64 * 1024;
const NOTHING = Buffer.alloc(0);
const VERSION_MARK = Buffer.of(Type.version, 0, 0, 0);

export const START_UP_ADVICE =
  "If a start-up file of the login's shell (such as ~/.bashrc) prints or runs something, make it do so only in interactive shells.";

export function excerpt(noise: Buffer): string {
  const text = noise.toString('utf8', 0, 1024).trim();
  return quoted(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

/** Cuts a server's output into packets, from the VERSION packet on. What a shell prints before that is skipped. */
export class Splitter {
  /** What came before the VERSION packet, or the start of a length. */
  private held: Buffer = NOTHING;
  /** A packet that spans chunks gets memory of its own, which its reader may give back. */
  private partial?: { bytes: Buffer; filled: number };
  private started = false;

  /** What has come so far, while no VERSION packet is among it. */
  get noise(): Buffer {
    return this.started ? NOTHING : this.held;
  }

  /** Takes the chunk over. Throws a `protocol` error, after which the stream is of no more use. */
  push(chunk: Buffer, deliver: (packet: Packet) => void): void {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    let at = this.started ? this.fill(bytes, deliver) : this.findVersion(bytes);
    let isShared = false;
    while (this.started && bytes.length - at >= 4) {
      const size = bytes.readUInt32BE(at);
      if (size < 5 || size > LARGEST_PACKET) throw this.badLength(size, bytes.subarray(at));
      at += 4;
      if (bytes.length - at < size) {
        this.partial = { bytes: borrowBuffer(size), filled: 0 };
        at += this.fill(bytes.subarray(at), deliver);
      } else {
        isShared = true;
        deliver(new Packet(bytes.subarray(at, at + size)));
        at += size;
      }
    }
    this.held = at < bytes.length ? bytes.subarray(at) : NOTHING;
    if (!isShared && this.held === NOTHING) discard(chunk);
  }

  /** Tells how many of the bytes belong to the packet that was begun. */
  private fill(bytes: Buffer, deliver: (packet: Packet) => void): number {
    const { partial } = this;
    if (!partial) return 0;
    const count = bytes.copy(partial.bytes, partial.filled);
    partial.filled += count;
    if (partial.filled === partial.bytes.length) {
      this.partial = undefined;
      deliver(new Packet(partial.bytes));
    }
    return count;
  }

  private findVersion(bytes: Buffer): number {
    const head = bytes.subarray(0, MOST_NOISE);
    for (let at = head.indexOf(VERSION_MARK, 4); at >= 0; at = head.indexOf(VERSION_MARK, at + 1)) {
      const size = head.readUInt32BE(at - 4);
      this.started = size >= 5 && size <= 0xffff;
      if (this.started) return at - 4;
    }
    if (bytes.length < MOST_NOISE) return 0;
    throw new YonderError('protocol', `The server sent ${excerpt(bytes)} in place of SFTP. ${START_UP_ADVICE}`);
  }

  private badLength(size: number, bytes: Buffer): YonderError {
    const text = /^[\t\n\r -~]{4,}/.exec(bytes.toString('latin1', 0, 256))?.[0];
    if (text) {
      const shown = excerpt(Buffer.from(text));
      return new YonderError('protocol', `The server sent ${shown} in the midst of SFTP. ${START_UP_ADVICE}`);
    }
    return protocolError(
      `it announced a packet of ${counted(size, 'byte')}, where 5 to ${counted(LARGEST_PACKET, 'byte')} are allowed`,
    );
  }
}
