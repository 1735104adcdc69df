import { messageOf, YonderError } from '../errors';
import { counted, printable } from '../text/printable';

export interface SearchQuery {
  text: string;
  regex?: boolean;
  caseSensitive?: boolean;
  wholeWord?: boolean;
  /** Generic names, of which a file must fit one. One that starts with `!` leaves files and folders out. */
  names?: string[];
}

const LONGEST_TEXT = 10_000;
const WORD = String.raw`[\p{L}\p{M}\p{N}_]`;
const NOT_INSIDE_WORD = `(?:(?<!${WORD})|(?!${WORD}))`;

/** The Unicode mode of JavaScript refuses needless escapes, such as `\-` and `\"`, that other tools take. */
function withPlainEscapes(source: string): string {
  return source.replace(/\\(.)/gs, (whole, character: string) =>
    /[ !"#%&',\-:;=@_`~]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : whole,
  );
}

/** The query as a regular expression, less the rule for whole words. */
export function sourceOf({ text, regex }: SearchQuery): string {
  return regex ? withPlainEscapes(text) : text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

export function flagsOf({ caseSensitive }: SearchQuery): string {
  return caseSensitive ? 'gsu' : 'gisu';
}

/** A sentence if the query can't be searched for. */
export function queryProblem(query: SearchQuery): string | undefined {
  const { text } = query;
  if (text === '') return 'There is no text to search for.';
  if (text.length > LONGEST_TEXT) return `The text is longer than ${counted(LONGEST_TEXT, 'character')}.`;
  if (text.includes('\n')) return 'The text has a line break, and a match must lie within one line.';
  try {
    new RegExp(sourceOf(query), flagsOf(query));
    return undefined;
  } catch (error) {
    return `The regular expression is not valid: ${printable(messageOf(error).replace(/^.*: /s, '').toLowerCase())}.`;
  }
}

/** What decides on a match, in one line without its ending. */
export function compileQuery(query: SearchQuery): RegExp {
  const problem = queryProblem(query);
  if (problem) throw new YonderError('invalid', problem);
  const source = sourceOf(query);
  return new RegExp(query.wholeWord ? `${NOT_INSIDE_WORD}(?:${source})${NOT_INSIDE_WORD}` : source, flagsOf(query));
}

/** `*.ts, !node_modules` as its patterns. */
export function splitNames(text: string): string[] {
  return text
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name !== '' && name !== '!');
}
