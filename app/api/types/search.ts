import type { Awaitable, Cancellable, ErrorCode } from './common';

export interface SearchFile {
  /** The name of its connection. */
  connection: string;
  path: string;
  name: string;
}

/** `line` and `column` count from 1. `column` and `length` count characters: code points, not UTF-16 units. */
export interface PatternMatch {
  file: SearchFile;
  line: number;
  column: number;
  length: number;
  /** The line, or of a long one the part around the match, which is `text.slice(start, end)`. */
  text: string;
  start: number;
  end: number;
}

/**
 * Is told what a search finds. Files come in no set order, and the matches of a file in theirs.
 * With `acceptFile`, `reportBinaryFile` or `flushMatches`, every file is read through the link.
 * Without them, the host's ripgrep or grep does most of the work, which is much faster.
 */
export interface SearchRequestor {
  /** Once, first. */
  beginReporting?(): Awaitable<void>;
  /** For every file in the scope. False skips it. */
  acceptFile?(file: SearchFile): Awaitable<boolean>;
  /** For an accepted file with a NUL in its first 8 KiB. It is searched only if this answers true. */
  reportBinaryFile?(file: SearchFile): Awaitable<boolean>;
  /** False ends the search of this file only. */
  acceptPatternMatch(match: PatternMatch): Awaitable<boolean>;
  /** A file that was searched is finished. */
  flushMatches?(file: SearchFile): Awaitable<void>;
  /** Once, last, also after a cancel. */
  endReporting?(): Awaitable<void>;
  /** Unless it answers true, one file is finished before the next begins. */
  canRunInParallel?(): Awaitable<boolean>;
}

export interface TextSearchScope {
  /** Files and folders, each with the name of its connection, as in an action's `selection`. */
  roots: { connection: string; path: string }[];
  /** Generic names, of which a file must fit one. One that starts with `!` leaves files and folders out. */
  names?: string[];
}

/** What `ui.progress` gives its task will do. */
export interface SearchProgress extends Cancellable {
  report?(progress: { message: string }): void;
}

export interface SearchOutcome {
  /** What could not be read, and what the requestor threw. Without a `path`, it is the host that failed. */
  problems: { connection: string; path?: string; code: ErrorCode; message: string }[];
}

/** A string is literal text. A regular expression is read in Unicode mode, line by line, and only its flag `i` counts. */
export type TextSearch = (
  scope: TextSearchScope,
  requestor: SearchRequestor,
  regex: RegExp | string,
  progress?: SearchProgress,
) => Promise<SearchOutcome>;
