import { Duplex } from 'node:stream';
import { encodePacket, type Field, Has, Packet, Type } from '../sftp/packets';
import { SftpProvider } from '../sftp/sftp-provider';

/** A packet's type and its fields after the id, or bytes to send as they are. */
export type Reply = [number, ...Field[]] | Buffer;

/** `subject` is the request's path or handle. Without a reply, the server says that there is no such file. */
export type Script = (type: number, subject: string) => Reply | undefined;

export const FOLDER = 0o040755;
export const FILE = 0o100644;

export const status = (code: number, message = ''): Reply => [Type.status, code, message, ''];

const attributes = (mode: number): Field[] => [Has.owner | Has.mode, 0, 0, mode];

export function page(entries: Record<string, number>, longName = (name: string) => name): Reply {
  const all = Object.entries(entries);
  return [Type.name, all.length, ...all.flatMap(([name, mode]) => [name, longName(name), ...attributes(mode)])];
}

/** Serves `folders`, which maps each path, as the server wants it spelled, to its entries and their modes. */
export function serving(
  home: string,
  folders: Record<string, Record<string, number>>,
  longName?: (name: string) => string,
): Script {
  const unread = new Map<string, Record<string, number>>();
  let handles = 0;
  return (type, subject) => {
    const folder = folders[subject === '.' ? home : subject];
    if (type === Type.realpath) return page({ [home]: FOLDER });
    if (type === Type.close) return status(0);
    if (type === Type.readdir) {
      const entries = unread.get(subject);
      unread.delete(subject);
      return entries ? page(entries, longName) : status(1);
    }
    if (!folder) return undefined;
    if (type === Type.stat || type === Type.lstat) return [Type.attrs, ...attributes(FOLDER)];
    if (type !== Type.opendir) return undefined;
    unread.set(String(++handles), folder);
    return [Type.handle, String(handles)];
  };
}

/** An SFTP server in memory, for what no real one can be made to do. It answers once the client has gone quiet. */
export class ScriptedServer {
  readonly provider = new SftpProvider(async () => this.open());
  /** How often it has answered, all waiting requests at a time. */
  roundTrips = 0;
  readonly requests: [type: number, subject: string][] = [];

  constructor(
    private readonly script: Script,
    private readonly hello: Buffer = encodePacket(Type.version, [3]),
  ) {}

  private open(): Duplex {
    let replies: Buffer[] = [];
    const flush = () => {
      this.roundTrips++;
      stream.push(Buffer.concat(replies));
      replies = [];
    };
    const stream = new Duplex({
      read: () => {},
      write: (chunk: Buffer, _, done) => {
        if (replies.length === 0) setImmediate(() => setImmediate(flush));
        for (let at = 0; at < chunk.length; at += 4 + chunk.readUInt32BE(at)) {
          replies.push(this.answer(new Packet(chunk.subarray(at + 4))));
        }
        done();
      },
    });
    return stream;
  }

  private answer(request: Packet): Buffer {
    if (request.type === Type.init) return this.hello;
    const [id, subject] = [request.uint32(), request.bytes().toString()];
    this.requests.push([request.type, subject]);
    const reply = this.script(request.type, subject) ?? status(2);
    if (Buffer.isBuffer(reply)) return reply;
    const [type, ...fields] = reply;
    return encodePacket(type, [id, ...fields]);
  }
}
