import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import type { DriverWriter } from '../../../app/api';
import { Failure } from '../errors';
import type { Pool } from '../link/pool';
import { onWire } from './wire';

/** Resolves once the server has agreed to take the file. */
export async function startUpload(pool: Pool, how: 'uploadFrom' | 'appendFrom', path: string): Promise<DriverWriter> {
  const name = onWire(path);
  const stream = new PassThrough().on('error', () => {});
  let started = false;
  let closing = false;
  const done = pool.useForUpload(async (session) => {
    const { client } = session;
    // The library starts to read before TLS is up, and an empty file would end the handshake midway.
    stream.once('resume', () => session.dataChecked.then(() => stream.emit('ready')));
    await client[how](stream, name).catch((error: unknown) => {
      // More replies to this transfer may follow.
      if (started) client.close();
      throw error;
    });
  });
  await Promise.race([once(stream, 'ready'), done]);
  started = true;

  // With no login left, the read that this upload waits for could never start.
  let lastWrite = Date.now();
  const watch = setInterval(() => {
    if (closing || !pool.isFull || stream.writableLength > 0 || Date.now() - lastWrite < pool.timeoutMs) return;
    stream.destroy(new Failure('failed', 'the upload got no data, and the server has no login to spare'));
  }, 1000).unref();
  done.catch(() => {}).finally(() => clearInterval(watch));

  return {
    async write(bytes) {
      const failed = await Promise.race([new Promise((sent) => stream.write(bytes, sent)), done]);
      if (failed) await done;
      lastWrite = Date.now();
    },
    close() {
      closing = true;
      stream.end();
      return done;
    },
  };
}
