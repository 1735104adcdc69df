// Text with expressions in it: `${…}`, and in attributes also `{…}`.
import { TagError } from '../errors';
import { type Expression, parseXPath } from '../xpath/parse';

export interface Embedded {
  source: string;
  expression: Expression;
}

export type Part = string | Embedded;

/** The offset of the `}` that ends the expression at `from`, or -1. Braces in string literals do not count. */
export function endOfExpression(text: string, from: number): number {
  for (let at = from; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '}') return at;
    if (character === '{') break;
    if (character === "'" || character === '"') at = text.indexOf(character, at + 1);
    if (at < 0) break;
  }
  return -1;
}

export function embedded(source: string): Embedded {
  return { source, expression: parseXPath(source) };
}

function isExpression(source: string): boolean {
  try {
    return Boolean(parseXPath(source));
  } catch {
    return false;
  }
}

export interface PartOptions {
  embeds: boolean;
  /** In an XPath expression, a brace in a string literal may be just that, as in `concat('{', @a, '}')`. */
  isXPath?: boolean;
}

export function splitAttribute(text: string, { embeds, isXPath }: PartOptions): Part[] {
  const parts: Part[] = [];
  let [plain, quote] = ['', ''];
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    const hasDollar = text[at - 1] === '$';
    const end = character === '{' && (embeds || !hasDollar) ? endOfExpression(text, at + 1) : -1;
    const source = end < 0 ? '' : text.slice(at + 1, end);
    if (end >= 0 && (quote === '' || (!source.trimStart().startsWith(quote) && isExpression(source)))) {
      parts.push(hasDollar ? plain.slice(0, -1) : plain, embedded(source));
      [plain, at] = ['', end];
      continue;
    }
    if (character === '{' && quote === '' && (embeds || !hasDollar)) {
      throw new TagError(`A "{" in an attribute has no "}". For the brace itself, write {'{'}.`);
    }
    const entity = isXPath && quote === '' && character === '&' ? /^&[lg]t;/.exec(text.slice(at, at + 4)) : null;
    if (entity) at += 3;
    plain += entity ? (entity[0] === '&lt;' ? '<' : '>') : character;
    if (isXPath && (character === "'" || character === '"')) quote = quote === character ? '' : quote || character;
  }
  return [...parts, plain].filter((part) => part !== '');
}
