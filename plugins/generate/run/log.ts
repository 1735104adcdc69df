import type { FileProblem, Severity } from '../../../app/api';
import { codeOf } from '../../shared/refusal';
import { messageOf, type Origin, type Place, TagError } from '../errors';
import { LIMITS, pastLimit } from '../limits';

/** What a run has to say. A tag that fails the same way in a loop is told once. */
export class Log {
  readonly problems: (FileProblem & { severity: Severity })[] = [];
  private readonly told = new Set<string>();
  private readonly failures = new WeakSet<object>();

  get errors(): number {
    return this.problems.filter(({ severity }) => severity === 'error').length;
  }

  add(severity: Severity, message: string, { connection, path, line, column }: Place): void {
    const problem = { connection, path, line, column, severity, message };
    const key = JSON.stringify(problem);
    if (this.told.has(key) || (severity !== 'error' && this.told.size >= LIMITS.messages)) return;
    this.told.add(key);
    this.problems.push(problem);
    if (this.told.size === LIMITS.messages && severity !== 'error') {
      problem.message = `${pastLimit('There are', LIMITS.messages, 'messages').message} Only errors follow.`;
    }
  }

  /** An error that passes through several tags is told at the innermost. */
  fail(error: unknown, at: Place): void {
    if (codeOf(error) === 'cancelled' || this.failures.has(Object(error))) return;
    this.failures.add(Object(error));
    this.add('error', messageOf(error), (error instanceof TagError && error.place) || at);
    if (this.told.size > LIMITS.messages && this.errors >= LIMITS.messages && codeOf(error) !== 'too-large') {
      const last = pastLimit('There are', LIMITS.messages, 'errors');
      this.fail(last, at);
      throw last;
    }
  }
}

/** As JET's log has it: `templates/main.jet(34,2):  <ws:file …>`. */
export function describeOrigin({ template, line, column, markup }: Origin): string {
  return `${template}(${line},${column}):  ${markup}`;
}
