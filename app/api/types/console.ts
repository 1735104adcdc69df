import type { Awaitable, Severity } from './common';

/** An error or warning at a place in a file. `line` and `column` count from 1. */
export interface FileProblem {
  /** The name of a connection. The default is that of the selection. */
  connection?: string;
  /** Absolute, or from the home folder. */
  path: string;
  line?: number;
  column?: number;
  /** The default is `error`. */
  severity?: Severity;
  message: string;
}

/** The Problems view. On the command line, problems are printed to standard error. */
export interface Problems {
  /** Takes the place of all that was reported under `owner`. An empty list takes that away. */
  report(owner: string, problems: FileProblem[]): Promise<void>;
}

/** A part of a console's text, in UTF-16 units from its start or from when it was last cleared. */
export interface ConsoleRegion {
  offset: number;
  length: number;
}

export interface ConsoleLink extends ConsoleRegion {
  /** Absolute, or from the folder that the command runs in. */
  path: string;
  line?: number;
  column?: number;
}

export interface ConsolePattern {
  id: string;
  /** It is looked for in each line. */
  regex: string;
  /** Letters of `imsu`, or the number that Java gives them. */
  flags?: string;
  /** Only lines that have a match of it are searched. */
  qualifier?: string;
}

/** The output of a command or a terminal, without escape codes, and with `\n` for each line ending. */
export interface OutputConsole {
  /** The command line, or the terminal's title. */
  name: string;
  /** The name of its connection. */
  connection: string;
  /** Where it started. */
  folder: string;
  /** Rejects with `not-found` for text that is no longer kept. */
  get(offset: number, length: number): Promise<string>;
  /** Makes a part of one line open a file. */
  addLink(link: ConsoleLink): Promise<void>;
  /** For this console only. It does nothing if a listener with that id is there. */
  addListener(pattern: ConsolePattern, listener: PatternMatchListener): Promise<void>;
  /** Removes one of the plug-in's own listeners from this console. */
  removeListener(id: string): Promise<void>;
}

export interface ConsoleMatch extends ConsoleRegion {
  text: string;
  /** The pattern's named groups. */
  groups: Record<string, string | undefined>;
}

/** What the `class` of a `consolePatternMatchListeners` entry names. */
export interface PatternMatchListener {
  connect?(console: OutputConsole): Awaitable<void>;
  /** Once for each match, in order, also for output from before `connect`. */
  matchFound(match: ConsoleMatch, console: OutputConsole): Awaitable<void>;
  /** When it is removed, or after the last scan. */
  disconnect?(console: OutputConsole): Awaitable<void>;
}
