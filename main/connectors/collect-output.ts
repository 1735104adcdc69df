import type { Readable } from 'node:stream';
import { YonderError } from '../../app/errors';

const LIMIT_MIB = 16;

/**
 * Gathers a command's output, and returns the function that gives what has come so far.
 * Past the limit `onTooLarge` is called once, with the error to report, and further output is dropped.
 */
export function collectOutput(
  stdout: Readable,
  stderr: Readable,
  onTooLarge: (error: YonderError) => void,
): () => { stdout: string; stderr: string } {
  let room = LIMIT_MIB * 1024 * 1024;
  const gather = (stream: Readable): Buffer[] => {
    const chunks: Buffer[] = [];
    stream.on('data', (chunk: Buffer) => {
      if (room < 0) return;
      room -= chunk.length;
      if (room >= 0) chunks.push(chunk);
      else {
        const message = `The command printed more than ${LIMIT_MIB} MiB. Send its output to a file instead.`;
        onTooLarge(new YonderError('too-large', message));
      }
    });
    return chunks;
  };
  const [out, err] = [gather(stdout), gather(stderr)];
  return () => ({ stdout: Buffer.concat(out).toString(), stderr: Buffer.concat(err).toString() });
}
