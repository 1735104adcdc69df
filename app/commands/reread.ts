import { YonderError } from '../errors';
import { quoted } from '../text/printable';
import type { Variable } from './variables';

const PLAIN = { posix: /^[\p{L}\p{N}_./:@+-]*$/u, windows: /^[\p{L}\p{N}_.:+\\-]*$/u };

/** Quotes protect a value once. Where `program` reads it as code again, only one that needs no quotes may pass. */
export function refuseUnlessPlain(
  variable: Variable,
  words: string[],
  program: string,
  shell: keyof typeof PLAIN,
): void {
  const risky = words.find((word) => !PLAIN[shell].test(word));
  if (risky === undefined) return;
  const example = shell === 'posix' ? `, as in: sh -c 'cat "$1"' sh ${variable.text}` : '.';
  throw new YonderError(
    'invalid',
    `${variable.text} is ${quoted(risky)}, which ${program} would read as code. Pass it as an argument of its own${example}`,
  );
}
