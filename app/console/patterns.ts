import type { ConsolePattern } from '../api/types/console';
import { messageOf, YonderError } from '../errors';
import { quoted } from '../text/printable';

/** The bits of java.util.regex.Pattern that have a letter here. Its UNICODE_CASE needs none. */
const JAVA_FLAGS: Record<string, number> = { i: 2, m: 8, s: 32, '': 64 };

function flagLetters(flags: string): string {
  const bits = Object.entries(JAVA_FLAGS).filter(([, bit]) => Number(flags) & bit);
  const isJava = /^\d+$/.test(flags) && bits.reduce((sum, [, bit]) => sum + bit, 0) === Number(flags);
  if (isJava) return bits.map(([letter]) => letter).join('');
  if (/^[gimsu]*$/.test(flags)) return flags;
  throw new YonderError(
    'invalid',
    `"flags" must be letters of "imsu", or a sum of Java's 2, 8, 32 and 64, not ${quoted(flags)}.`,
  );
}

function compile(key: string, source: string, letters: string): RegExp {
  try {
    return new RegExp(source, [...new Set(`g${letters}`)].join(''));
  } catch (error) {
    throw new YonderError(
      'invalid',
      `${quoted(key)} is no regular expression: ${messageOf(error).split(': ').at(-1)}.`,
    );
  }
}

/** Compiles, and runs nothing. */
export function compilePattern({ regex, flags = '', qualifier }: ConsolePattern): {
  regex: RegExp;
  qualifier?: RegExp;
} {
  if (typeof regex !== 'string' || regex === '') throw new YonderError('invalid', 'A console listener needs "regex".');
  const letters = flagLetters(String(flags));
  return {
    regex: compile('regex', regex, letters),
    qualifier: qualifier ? compile('qualifier', qualifier, letters) : undefined,
  };
}
