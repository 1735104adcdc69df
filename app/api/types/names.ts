import type { Awaitable } from './common';
import type { Remote } from './connectors';

export interface NameContext {
  /** What the user has typed so far. The host's file system allows it, and it is not in use. */
  name: string;
  /** The absolute path that the file or folder would have. */
  path: string;
  type: 'file' | 'folder';
  /** Of a rename: the path that it has now. */
  formerPath?: string;
  remote: Remote;
  signal: AbortSignal;
}

/** An error blocks the name. A warning only shows. */
export interface NameVerdict {
  severity: 'warning' | 'error';
  message: string;
}

/** What the `class` of a `nameValidators` entry names. It runs as the user types. If it throws, that is a warning. */
export type NameValidator = (context: NameContext) => Awaitable<NameVerdict | undefined>;
