import { Duplex } from 'node:stream';
import { onAbort } from '../../../../app/abort';
import type { Channel } from './ssh2-internals';

/**
 * A channel as a stream that keeps Node's rules, which ssh2's does not: it can be destroyed, and it
 * is destroyed with the reason of `linkEnded`. Writes that queue up leave in one packet.
 */
export function channelStream(channel: Channel, linkEnded: AbortSignal): Duplex {
  const write = (data: Buffer, done: () => void): void => {
    if (channel.writable) channel.write(data, () => done());
    else done();
  };
  const stream = new Duplex({
    allowHalfOpen: false,
    read: () => channel.resume(),
    write: (chunk, _, done) => write(chunk, done),
    writev: (chunks, done) => write(Buffer.concat(chunks.map(({ chunk }) => chunk)), done),
    final: (done) => {
      channel.end();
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
  stream.on('end', () => stream.destroy());
  channel.stderr.resume();
  return stream;
}
