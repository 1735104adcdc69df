import { type Context, createContext, Script } from 'node:vm';
import { codeOf, quote } from '../../shared/refusal';
import { messageOf, TagError } from '../errors';
import { LIMITS, pastLimit, withinOutputLimit } from '../limits';

export function literalPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function replaceMatches(text: string, pattern: RegExp, replacement: (match: RegExpExecArray) => string): string {
  let [result, done] = ['', 0];
  for (const match of text.matchAll(pattern)) {
    result += text.slice(done, match.index) + replacement(match);
    done = match.index + match[0].length;
    withinOutputLimit(result.length);
  }
  return result + text.slice(done);
}

/** In one pass, so that what is put in is not looked at again. */
export function replaceEach(text: string, olds: string[], news: string[]): string {
  if (olds.includes('')) throw new TagError('The text to replace is empty.');
  return replaceMatches(
    text,
    new RegExp(olds.map(literalPattern).join('|'), 'g'),
    ([old]) => news[olds.indexOf(old)] ?? '',
  );
}

const POSIX_CLASSES: Record<string, string> = {
  Lower: 'a-z',
  Upper: 'A-Z',
  Alpha: 'a-zA-Z',
  Digit: '0-9',
  Alnum: 'a-zA-Z0-9',
  Space: '\\s',
  Blank: ' \\t',
  Punct: '!-\\/:-@\\[-`\\{-~',
};

/** With the forms that Java has beyond JavaScript: leading flags, `\Q…\E`, `\A`, `\z` and `\p{Lower}`. */
function javaRegex(pattern: string): RegExp {
  const [, flags = '', rest = pattern] = /^\(\?([ims]+)\)(.*)$/s.exec(pattern) ?? [];
  let inClass = false;
  const source = rest.replace(/\\Q(.*?)(?:\\E|$)|\\p\{(\w+)\}|\\.|[[\]]/gs, (token, quoted?: string, name = '') => {
    if (token.length === 1) inClass = token === '[';
    if (quoted !== undefined) return literalPattern(quoted);
    if (Object.hasOwn(POSIX_CLASSES, name)) return inClass ? `${POSIX_CLASSES[name]}` : `[${POSIX_CLASSES[name]}]`;
    if (/^\\[GhHRZ]/.test(token)) throw new TagError(`${token} is not supported in a regular expression.`);
    return token === '\\A' ? '(?<![^])' : token === '\\z' ? '(?![^])' : token;
  });
  try {
    return new RegExp(source, `g${flags}${/\\p\{/i.test(source) ? 'u' : ''}`);
  } catch (error) {
    throw new TagError(`${quote(pattern)} is not a regular expression: ${messageOf(error).replace(/^.*: /s, '')}.`);
  }
}

let timed: { script: Script; context: Context } | undefined;

/** Only `vm` can stop a regular expression. No text of a template is run as code. */
function withTimeLimit(work: () => string): string {
  timed ??= { script: new Script('work()'), context: createContext() };
  timed.context.work = work;
  try {
    return timed.script.runInContext(timed.context, { timeout: LIMITS.regexMilliseconds });
  } catch (error) {
    if (codeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw pastLimit('The regular expression takes more than', LIMITS.regexMilliseconds / 1000, 's');
  }
}

/** As Java's `replaceAll`: `$1` and `${name}` are groups, and `\` takes the next character as it is. */
export function replaceRegex(text: string, pattern: string, replacement: string): string {
  const regex = javaRegex(pattern);
  const expand = (match: RegExpExecArray): string =>
    replacement.replace(/\\(.)|\$(\d)|\$\{(\w+)\}/gs, (all, plain?: string, number?: string, name = '') => {
      if (plain !== undefined) return plain;
      const exists = number ? Number(number) < match.length : match.groups && name in match.groups;
      if (!exists) throw new TagError(`The regular expression has no group ${all}.`);
      return (number ? match[Number(number)] : match.groups?.[name]) ?? '';
    });
  return withTimeLimit(() => replaceMatches(text, regex, expand));
}
