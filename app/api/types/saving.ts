import type { Awaitable } from './common';
import type { Remote } from './connectors';

export interface SaveContext {
  /** The file's absolute path. The host still has the old text. */
  path: string;
  /** What is to be saved, with the file's own line endings and no byte-order mark. */
  text: string;
  remote: Remote;
  /** Aborts when the user cancels, or the time is up. */
  signal: AbortSignal;
}

/** Why a text should not be saved. The user may save it anyway. */
export interface SaveObjection {
  message: string;
  /** Counted from 1. The editor goes there. */
  line?: number;
}

/** What the `class` of a `saveValidators` entry names. If it throws or takes over 5 s, the save goes on with a warning. */
export type SaveValidator = (context: SaveContext) => Awaitable<SaveObjection | undefined>;
