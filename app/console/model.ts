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

/** Worst first. */
export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

/** Leaves out what is no line or column. */
export function positionOf(given: { line?: unknown; column?: unknown }): Pick<Diagnostic, 'line' | 'column'> {
  const [line, column] = [given.line, given.column]
    .map(Number)
    .map((one) => (Number.isSafeInteger(one) && one > 0 ? one : undefined));
  return { line, column: line && column };
}

/** As a compiler prints it. */
export function describeProblem({ path, line, column, severity, message }: Diagnostic): string {
  return `${[path, line, column].filter(Boolean).join(':')}: ${severity}: ${message}`;
}
