import { foldCase } from '../patterns/generic-name';
import { type ProblemSet, type ReportedProblem, SEVERITIES } from './model';

export interface ProblemRow {
  key: string;
  /** The key of its file's row, which for that row is its own. */
  fileKey: string;
  /** Of a file: its first. */
  problem: ReportedProblem & { source: string };
  /** Of a file: its problems. */
  children?: ProblemRow[];
}

/** Each word must be in the problem, and one after a `!` must not. */
function fits({ path, message, severity, source }: ProblemRow['problem'], words: string[]): boolean {
  const text = words.length > 0 ? foldCase([path, message, severity, source].join('\n')) : '';
  return words.every((word) => (word.startsWith('!') ? !text.includes(word.slice(1)) : text.includes(word)));
}

function worstFirst({ problem: a }: ProblemRow, { problem: b }: ProblemRow): number {
  return SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity);
}

function byPlace({ problem: a }: ProblemRow, { problem: b }: ProblemRow): number {
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}

/** A row for each file, those with errors first. What two owners report alike shows once. */
export function problemsByFile(sets: readonly ProblemSet[], filter = ''): ProblemRow[] {
  const words = foldCase(filter)
    .split(/\s+/)
    .filter((word) => word !== '' && word !== '!');
  const files = new Map<string, Map<string, ProblemRow>>();
  for (const problem of sets.flatMap(({ problems, source }) => problems.map((one) => ({ ...one, source })))) {
    if (!fits(problem, words)) continue;
    const { connection, path, line, column, severity, message } = problem;
    const fileKey = `${connection}\0${path}`;
    const key = [fileKey, line, column, severity, message].join('\0');
    files.set(fileKey, (files.get(fileKey) ?? new Map()).set(key, { key, fileKey, problem }));
  }
  return [...files.values()]
    .map((rows): ProblemRow => {
      const children = [...rows.values()].sort((a, b) => worstFirst(a, b) || byPlace(a, b));
      const { fileKey, problem } = children[0] as ProblemRow;
      return { key: fileKey, fileKey, problem, children };
    })
    .sort(worstFirst);
}
