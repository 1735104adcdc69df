import { YonderError } from '../../../app/errors';
import { counted, quoted } from '../../../app/text/printable';
import { borrowBuffer } from '../files/buffers';
import { Packet, protocolError, Type } from './packets';

/** Four times what OpenSSH allows. */
const LARGEST_PACKET = 1024 * 1024;
const MOST_NOISE = 64 * 1024;
const VERSION_MARK = Buffer.of(Type.version, 0, 0, 0);

export const START_UP_ADVICE =
  "If a start-up file of the login's shell (such as ~/.bashrc) prints or runs something, make it do so only in interactive shells.";

export function excerpt(noise: Buffer): string {
  const text = noise.toString('utf8', 0, 1024).trim();
  return quoted(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

/** Cuts a server's output into packets, from the VERSION packet on. What a shell prints before that is skipped. */
export class Splitter {
  private chunks: Buffer[] = [];
  private length = 0;
  private needed = 4;
  private started = false;

  /** What has come so far, while no VERSION packet is among it. */
  get noise(): Buffer {
    return Buffer.concat(this.started ? [] : this.chunks);
  }

  /** Throws a `protocol` error, after which the stream is of no more use. */
  push(chunk: Buffer, deliver: (packet: Packet) => void): void {
    this.chunks.push(chunk);
    this.length += chunk.length;
    if (this.length < this.needed) return;
    if (this.started && this.needed > 4) {
      this.complete(chunk, deliver);
      return;
    }
    const bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    let at = this.started ? 0 : this.findVersion(bytes);
    this.needed = 4;
    while (this.started && bytes.length - at >= 4) {
      const size = bytes.readUInt32BE(at);
      if (size < 5 || size > LARGEST_PACKET) throw this.badLength(size, bytes.subarray(at));
      if (bytes.length - at < 4 + size) {
        this.needed = 4 + size;
        break;
      }
      at += 4 + size;
      deliver(new Packet(bytes.subarray(at - size, at)));
    }
    this.chunks = at < bytes.length ? [bytes.subarray(at)] : [];
    this.length = bytes.length - at;
  }

  /** The packet that `last` completes gets memory of its own, which its reader may give back. */
  private complete(last: Buffer, deliver: (packet: Packet) => void): void {
    const rest = last.subarray(last.length - (this.length - this.needed));
    const bytes = borrowBuffer(this.needed);
    let at = 0;
    for (const chunk of this.chunks) at += chunk.copy(bytes, at);
    [this.chunks, this.length, this.needed] = [[], 0, 4];
    deliver(new Packet(bytes.subarray(4)));
    if (rest.length > 0) this.push(rest, deliver);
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
