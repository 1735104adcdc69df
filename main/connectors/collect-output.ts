import type { Readable } from 'node:stream';
import { scoped } from '../../app/abort';
import type { ExecOptions, ExecResult } from '../../app/api/types/connectors';
import { YonderError } from '../../app/errors';
import type { CommandService } from './process';

const LIMIT_MIB = 16;

/** Runs a command to its end, and gives all that it printed. Past the limit, it is ended. */
export function collectOutput(
  service: CommandService,
  command: string,
  { cwd, input, signal: wanted }: ExecOptions,
): Promise<ExecResult> {
  return scoped(wanted, async (signal) => {
    const { stdin, stdout, stderr, ended } = await service.spawn(command, { cwd, signal });
    return new Promise((resolve, reject) => {
      let room = LIMIT_MIB * 1024 * 1024;
      const gather = (stream: Readable): (() => string) => {
        const chunks: Buffer[] = [];
        stream.on('data', (chunk: Buffer) => {
          room -= chunk.length;
          if (room >= 0) chunks.push(chunk);
          else {
            const message = `The command printed more than ${LIMIT_MIB} MiB. Send its output to a file instead.`;
            reject(new YonderError('too-large', message));
          }
        });
        return () => Buffer.concat(chunks).toString();
      };
      const [out, err] = [gather(stdout), gather(stderr)];
      ended.then((status) => resolve({ status, stdout: out(), stderr: err() }), reject);
      if (stdin.writable) stdin.end(input || undefined);
    });
  });
}
