import type { JobState, Output } from '../../app/runs/model';
import type { Request } from '../host/client';
import type { Host } from '../host/host';

export type RunRequest = Request & { host: Host };

/** Where a run shows. */
export interface RunView {
  changed?(jobs: readonly JobState[]): void;
  /** The command is held up until this settles. `bytes` are those that the text was read from. */
  write(output: Output, bytes?: Buffer): Promise<void> | void;
  end?(): Promise<void> | void;
}

export interface RunHandle {
  title: string;
  quiet: boolean;
  isTyped: boolean;
  jobs: readonly JobState[];
  cancel(): void;
  repeat(request: RunRequest, command?: string): Promise<unknown>;
}
