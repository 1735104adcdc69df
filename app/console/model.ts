import type { Severity } from '../api/types/common';

/** Only the start of a longer line is read for links and problems. */
export const LONGEST_LINE = 4096;
export const MOST_PROBLEMS = 5000;
export const MOST_LINKED_LINES = 10_000;

/** A place as output names it. */
export type Target =
  | { kind: 'file'; path: string; line?: number; column?: number }
  /** It is parsed when it is opened. `text` is the line, up to the end of the link. */
  | { kind: 'java'; text: string }
  | { kind: 'exception'; name: string };

export interface Reference {
  start: number;
  end: number;
  target: Target;
}

/** A line with the links that plug-ins gave it. */
export interface LinkedText {
  text: string;
  links: Reference[];
}

export interface Diagnostic {
  /** Absolute, or starting with `~`. */
  path: string;
  line?: number;
  column?: number;
  severity: Severity;
  message: string;
}

export interface ReportedProblem extends Diagnostic {
  connection: string;
}

/** All that one owner reports. */
export interface ProblemSet {
  owner: string;
  /** What people know the owner by. */
  source: string;
  problems: ReportedProblem[];
  /** How many more there were than are kept. */
  omitted: number;
}
