import type { Severity } from '../api/types/common';
import { FolderTrail, pathFrom } from './folders';
import type { Diagnostic } from './model';
import { referencesIn } from './references';

const VERDICT = /^(?::| -) (?:fatal )?(error|warning)\b:? *(.*)/i;
const PYTHON_WARNING = /^: (\w*Warning: .*)/;
const MAKE_ERROR = /^: \*\*\* +(.*)/;
const MAVEN = /^\[(ERROR|WARNING)\] $/;

/** `named` is the path as it was printed. */
export type Finding = Diagnostic & { named?: string };
type Place = Omit<Finding, 'severity' | 'message'>;
type Verdict = Pick<Diagnostic, 'severity' | 'message'>;

export function severityOf(word: string): Severity {
  return /^w/i.test(word) ? 'warning' : /^(i|n|h)/i.test(word) ? 'info' : 'error';
}

/** What the text around a place says about it. */
function verdictOf(before: string, after: string): Verdict | undefined {
  const [, level] = MAVEN.exec(before) ?? [];
  if (level) return { severity: severityOf(level), message: after.trim() };
  if (before.trim() !== '') return undefined;
  const [, word, message = ''] = VERDICT.exec(after) ?? [];
  if (word) return { severity: severityOf(word), message };
  const [warning, error] = [PYTHON_WARNING.exec(after)?.[1], MAKE_ERROR.exec(after)?.[1]];
  if (warning) return { severity: 'warning', message: warning };
  return error ? { severity: 'error', message: error } : undefined;
}

/** Finds the errors and warnings in output, line by line. */
export class DiagnosticReader {
  readonly trail: FolderTrail;
  /** The innermost frame of a Python traceback, whose error is still to come. */
  private frame?: Place;

  constructor(folder: string) {
    this.trail = new FolderTrail(folder);
  }

  read(text: string): Finding | undefined {
    const { frame } = this;
    if (frame && /^\S/.test(text)) {
      this.frame = undefined;
      if (/^[\w.]+(: |$)/.test(text) && !/^make\b/.test(text)) return { ...frame, severity: 'error', message: text };
    }
    this.trail.read(text);
    if (!/error|warning|File "|\*\*\*/i.test(text)) return undefined;
    const [first] = referencesIn(text);
    if (first?.target.kind !== 'file') return undefined;
    const { path, line, column } = first.target;
    const place = { path: pathFrom(this.trail.current, path), named: path, line, column };
    const before = text.slice(0, first.start);
    if (/^\s+File "$/.test(before)) this.frame = place;
    const verdict = verdictOf(before, text.slice(first.end));
    return verdict && { ...place, ...verdict };
  }
}
