import type { Readable, Writable } from 'node:stream';
import type { Cancellable } from '../../app/api/types/common';
import type { ConnectorService } from '../../app/api/types/connectors';

export interface SpawnOptions extends Cancellable {
  /** An absolute path. The default is home. */
  cwd?: string;
}

/** A command that runs on a host. Both outputs must be read, or it is held up. */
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
