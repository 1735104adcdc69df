/** A line that ssh would refuse. The message continues "FILE, line N: ". */
export class BadLine extends Error {}

/** The lower-case keyword and what follows it; undefined for a blank line or a comment. */
export function splitKeyword(line: string): { keyword: string; rest: string } | undefined {
  const text = line.trim();
  if (text === '' || text.startsWith('#')) return undefined;
  const [head = '', keyword = ''] = /^([^\s=]*)\s*=?\s*/.exec(text) ?? [];
  return { keyword: keyword.replaceAll('"', '').toLowerCase(), rest: text.slice(head.length) };
}

/** A no-break space comes with text that was copied from a web page. */
const BLANKS = ' \t\u00a0';

/** Splits at blanks, with quotes, backslashes and a trailing comment as OpenSSH has them. */
export function splitArguments(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote = '';
  for (let at = 0; at < text.length; at++) {
    const [character, next] = [text.charAt(at), text.charAt(at + 1)];
    if (!quote && BLANKS.includes(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    if (word === undefined && character === '#') break;
    word ??= '';
    if (character === '\\' && next && (`'"\\`.includes(next) || (!quote && next === ' '))) word += text.charAt(++at);
    else if (character === quote) quote = '';
    else if (!quote && (character === '"' || character === "'")) quote = character;
    else word += character;
  }
  if (quote) throw new BadLine('a quote is not closed');
  return word === undefined ? words : [...words, word];
}
