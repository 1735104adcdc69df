// The control socket of an ssh master, as OpenSSH's PROTOCOL.mux describes it.
import { connect, type Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { messageOf, YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import { neverDiscard } from '../../files/buffers';
import { strings, uint32, WireReader } from '../keys/wire';
import { linkLost } from '../transport/failures';
import type { Link } from '../transport/link';
import { internalsOf } from '../transport/ssh2-internals';

export const MUX = {
  hello: 0x1,
  openForward: 0x10000006,
  closeForward: 0x10000007,
  proxy: 0x1000000f,
  ok: 0x80000001,
  remotePort: 0x80000007,
  proxying: 0x8000000f,
};
const VERSION = 4;
const FIRST_CHANNEL_MESSAGE = 90;

/** Returns the function that takes bytes. Each frame follows its length. */
export function splitFrames(onFrame: (frame: Buffer) => void): (chunk: Buffer) => void {
  let rest: Buffer = Buffer.alloc(0);
  return (chunk) => {
    rest = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    neverDiscard(rest);
    while (rest.length >= 4 && rest.length >= 4 + rest.readUInt32BE()) {
      const frame = rest.subarray(4, 4 + rest.readUInt32BE());
      rest = rest.subarray(4 + frame.length);
      onFrame(frame);
    }
  };
}

interface MuxReply {
  type: number;
  body: WireReader;
  /** Still open, and paused. */
  socket: Socket;
}

/** One request on a connection of its own. */
export function askMaster(controlPath: string, type: number, ...body: Buffer[]): Promise<MuxReply> {
  return new Promise((resolve, reject) => {
    const socket = connect(controlPath);
    const fail = (): void => reject(new YonderError('disconnected', "The system's ssh has ended."));
    const read = splitFrames((frame) => {
      const reader = new WireReader(frame);
      const replyType = reader.uint32();
      if (replyType === MUX.hello) return;
      // The request's number.
      reader.uint32();
      resolve({ type: replyType, body: reader, socket: socket.pause().off('data', read) });
    });
    socket.on('error', fail).on('close', fail).on('data', read);
    const hello = Buffer.concat([uint32(MUX.hello), uint32(VERSION)]);
    socket.write(strings(hello, Buffer.concat([uint32(type), uint32(0), ...body])));
  });
}

/**
 * In proxy mode the socket carries the messages of SSH's channels, with no handshake, encryption or padding.
 * So ssh2 runs the channels of both transports, and none of them costs a process.
 */
export function runChannelsOverMux(link: Link): void {
  const { client, socket, host, name } = link;
  // On the socket itself, ssh2 would begin a handshake, and would take the end of ssh for that of each command.
  const nowhere = new Duplex({ read: () => {}, write: (_chunk, _, done) => done() });
  client.on('error', (error) => link.close(linkLost(name, printable(messageOf(error)))));
  client.connect({ sock: nowhere, username: host.user, readyTimeout: 0, strictVendor: false });
  const protocol = internalsOf(client)._protocol;
  const read = splitFrames((frame) => link.ended.aborted || protocol._onPayload(frame.subarray(1)));
  socket.resume().on('data', (chunk) => {
    try {
      read(chunk);
    } catch (error) {
      client.emit('error', error);
    }
  });
  protocol._cipher.encrypt = (packet) => {
    const bare = packet.subarray(0, packet.length - packet.readUInt8(4));
    if (!socket.writable || bare.readUInt8(5) < FIRST_CHANNEL_MESSAGE) return;
    bare.writeUInt32BE(bare.length - 4);
    bare.writeUInt8(0, 4);
    socket.write(bare);
  };
}
