import { PassThrough, type Readable, type Writable } from 'node:stream';
import type { Cancellable } from '../../app/api/types/common';
import type { ConnectorService } from '../../app/api/types/connectors';

export interface SpawnOptions extends Cancellable {
  /** An absolute path. The default is home. */
  cwd?: string;
  /** It is not expected to end by itself, so nothing waits for its place on the link. */
  lasting?: boolean;
}

/** A command that runs on a host. Both outputs must be read, or it is held up. They end when it does, however that is. */
export interface RunningCommand {
  stdin: Writable;
  stdout: Readable;
  stderr: Readable;
  /** The exit status, once all output is read. It rejects if the link is lost or the command is cancelled. */
  ended: Promise<number>;
}

/** A service whose commands stream. Aborting the `signal` ends the command. */
export interface CommandService extends ConnectorService {
  /** Tells it from a plug-in's service that has a `spawn` of its own. */
  readonly spawnsCommands: true;
  spawn(command: string, options?: SpawnOptions): Promise<RunningCommand>;
}

export function canSpawn(service: ConnectorService): service is CommandService {
  return 'spawnsCommands' in service;
}

/** Puts streams of its own before a command's outputs, so that a reader is never left waiting. */
export function runningCommand({ stdin, stdout, stderr, ended }: RunningCommand): RunningCommand {
  const guarded = (source: Readable): Readable => {
    const output = source.pipe(new PassThrough());
    ended.catch(() => {
      source.unpipe(output).resume();
      output.end();
    });
    return output;
  };
  const outputs = { stdout: guarded(stdout), stderr: guarded(stderr) };
  const read = (stream: Readable): Promise<void> => new Promise((done) => stream.once('close', done));
  const allRead = Promise.all([read(outputs.stdout), read(outputs.stderr)]);
  const whole = ended.then((status) => allRead.then(() => status));
  whole.catch(() => {});
  // A command need not read its input.
  stdin.on('error', () => {});
  return { stdin, ...outputs, ended: whole };
}
