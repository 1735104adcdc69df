/** A path on a connection, by the connection's id. */
export interface Place {
  connection: string;
  path: string;
}

export type ClashChoice = 'replace' | 'skip' | 'keep-both' | 'newer';

export interface CopyRequest {
  kind: 'copy' | 'move';
  /** Each target is the full path that its source gets. */
  items: { source: Place; target: Place }[];
  /** For a name that is taken. Folders merge, except at the top with `keep-both`. */
  onClash: ClashChoice | 'ask';
}

export interface SyncOptions {
  source: Place;
  target: Place;
  /** Also delete what the source lacks. */
  delete: boolean;
  /** Generic names. What they fit is neither copied nor deleted. */
  exclude: string[];
}

export interface SyncStep {
  action: 'add' | 'replace' | 'delete';
  /** Relative to the two folders. */
  path: string;
  type: 'file' | 'folder' | 'link';
  size: number;
}

export interface SyncPlan extends SyncOptions {
  steps: SyncStep[];
  problems: string[];
}

/** A sync deletes only what its plan listed. */
export type TransferRequest = CopyRequest | { kind: 'sync'; plan: SyncPlan };

export interface Transfer {
  id: string;
  kind: TransferRequest['kind'];
  /** The name of its one source, or a count. */
  title: string;
  /** The folders that it reads from and writes to. */
  from: Place;
  to: Place;
  /** `waiting` is for a lost link to come back. After a restart, all that was not over is `paused`. */
  status: 'queued' | 'running' | 'waiting' | 'paused' | 'done' | 'failed' | 'cancelled';
  bytesDone: number;
  bytesTotal: number;
  filesDone: number;
  filesTotal: number;
  filesSkipped: number;
  /** The totals still grow. */
  counting: boolean;
  bytesPerSecond: number;
  secondsLeft?: number;
  /** The first hundred sentences, of `problemCount`. With any, it ends as `failed`, after doing all the rest. */
  problems: string[];
  problemCount: number;
}

export interface TransferQueueState {
  transfers: Transfer[];
  /** For all transfers together. */
  bytesPerSecondLimit?: number;
}
