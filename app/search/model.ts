// What a search finds, as plain data. docs/search.md has the rules.
import type { ErrorData } from '../errors';

/** A search in the window stops after so many matches. */
export const MOST_MATCHES = 20_000;

export interface FilePlace {
  /** The id of the connection. */
  connection: string;
  path: string;
}

/** A line, or of a long one the part around a match. `text.slice(start, end)` is as much of the match as fits. */
export interface Excerpt {
  text: string;
  start: number;
  end: number;
  /** The line has more before, or after, `text`. */
  clippedStart?: boolean;
  clippedEnd?: boolean;
}

/** `line` and `column` count from 1. `column` and `length` count characters: code points, not UTF-16 units. */
export interface Position {
  line: number;
  column: number;
  length: number;
}

export interface Match extends Position, Excerpt {}

/** In the order of the file. The matches of one file may come in several of these. */
export interface FileMatches extends FilePlace {
  matches: Match[];
}

/** With a `path`, that file or folder was left out. Without one, the host was, or what was left of it. */
export interface SearchProblem extends ErrorData {
  connection: string;
  path?: string;
}

export type SearchRoute = 'ripgrep' | 'grep' | 'files';

export interface HostProgress {
  connection: string;
  state: 'connecting' | 'searching' | 'done' | 'failed';
  /** Known once the search runs. `files` is the slow one: each file is read through the link. */
  route?: SearchRoute;
  /** How many files were read so far. A tool on the host does not tell. */
  filesRead?: number;
}

/** What is new since the last report. `hosts` holds those that changed, and in the first report all. */
export interface SearchReport {
  files: FileMatches[];
  problems: SearchProblem[];
  hosts: HostProgress[];
}

export interface SearchSummary {
  matches: number;
  files: number;
  /** There are more matches than the limit. */
  limited: boolean;
}

/** One match replaced, as if it were the only one in its line. */
export interface Replacement extends Position {
  before: Excerpt;
  after: Excerpt;
}

export interface FilePreview extends FilePlace {
  /** Stands for the content that was previewed. */
  version: string;
  replacements: Replacement[];
}

export interface ReplaceSummary {
  matches: number;
  files: number;
  /** Each file that was left as it is. The code is `conflict` if it changed since the preview. */
  skipped: SearchProblem[];
}
