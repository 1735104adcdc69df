import { Duplex } from 'node:stream';
import { onAbort } from '../../../../app/abort';
import { joinSmall, LARGE_CHUNK } from '../../files/buffers';
import { inTurn } from '../../pace';
import type { Channel } from './ssh2-internals';

/**
 * A channel as a stream that keeps Node's rules, which ssh2's does not: it can be destroyed, and it
 * is destroyed with the reason of `linkEnded`. Writes that queue up leave in one packet.
 * With `halfOpen`, it can still be written to after the other side has ended its own writing, as a socket can.
 */
export function channelStream(channel: Channel, linkEnded: AbortSignal, halfOpen = false): Duplex {
  const write = ([data, ...rest]: Uint8Array[], done: () => void): void => {
    const send = (): unknown => (data && channel.writable ? channel.write(data, () => write(rest, done)) : done());
    if (data && data.length >= LARGE_CHUNK) inTurn(send);
    else send();
  };
  const stream = new Duplex({
    allowHalfOpen: halfOpen,
    read: () => channel.resume(),
    write: (chunk, _, done) => write([chunk], done),
    writev: (chunks, done) => write(joinSmall(chunks.map(({ chunk }) => chunk)), done),
    final: (done) => {
      if (channel.writable) channel.end();
      done();
    },
    destroy: (error, done) => {
      stopListening();
      channel.close();
      channel.resume();
      done(error);
    },
  });
  // The link may die before the stream's user listens.
  stream.on('error', () => {});
  let stopListening = (): void => {};
  stopListening = onAbort(linkEnded, () => stream.destroy(linkEnded.reason));
  channel.on('data', (chunk: Buffer) => stream.destroyed || stream.push(chunk) || channel.pause());
  channel.on('end', () => stream.push(null));
  // A write that waits for window would otherwise keep the stream open for ever.
  const destroyOnceRead = (): unknown =>
    stream.readableEnded ? stream.destroy() : stream.on('end', () => stream.destroy());
  if (halfOpen) channel.on('close', destroyOnceRead);
  else destroyOnceRead();
  channel.stderr.resume();
  return stream;
}
