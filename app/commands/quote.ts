import { YonderError } from '../errors';
import { quoted } from '../text/printable';

export type Shell = 'posix' | 'windows';

// With the u flag these match lone surrogates only. U+DC80 to U+DCFF stand for bytes that are not UTF-8.
const NOT_FOR_POSIX = /[\0\u{d800}-\u{dc7f}\u{dd00}-\u{dfff}]/u;
const NOT_FOR_WINDOWS = /[\0\r\n\p{Cs}]/u;
const POSIX_PIECE = /([\u{dc80}-\u{dcff}]+)|(['\\])|[^'\\\u{dc80}-\u{dcff}]+/gu;

function octalEscapes(bytes: string): string {
  return [...bytes].map((byte) => `\\${(byte.charCodeAt(0) - 0xdc00).toString(8)}`).join('');
}

function quoteForPosix(text: string): string {
  if (text === '') return "''";
  // A backslash stays outside the quotes, where fish reads it as sh does.
  return text.replace(POSIX_PIECE, (piece, bytes?: string, special?: string) => {
    // No shell splits or globs such bytes, and fish 3.6 misreads the quotes that follow a "$(…)".
    if (bytes) return `$(printf '${octalEscapes(bytes)}')`;
    return special ? `\\${special}` : `'${piece}'`;
  });
}

function quoteForWindows(text: string): string {
  // cmd.exe expands %NAME% inside quotes too, and programs read backslashes before a quote as escapes.
  const inner = text
    .replace(/\\+/g, (slashes, at: number) =>
      /^["%]?$/.test(text.charAt(at + slashes.length)) ? slashes + slashes : slashes,
    )
    .replace(/["%]/g, (special) => (special === '%' ? '"^%"' : '""'));
  return `"${inner}"`;
}

/**
 * `text` as one word of a command line for sh or cmd.exe, always in quotes.
 * Throws for what that command line can't carry: a NUL, and on Windows a line break or a byte that is not UTF-8.
 */
export function quoteForShell(text: string, shell: Shell): string {
  const refused = (shell === 'posix' ? NOT_FOR_POSIX : NOT_FOR_WINDOWS).exec(text);
  if (refused) {
    const kind = shell === 'posix' ? 'POSIX' : 'Windows';
    throw new YonderError(
      'invalid',
      `${quoted(text)} can't be passed to a command: a ${kind} command line can't hold ${quoted(refused[0])}.`,
    );
  }
  return shell === 'posix' ? quoteForPosix(text) : quoteForWindows(text);
}
