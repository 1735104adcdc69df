// Java's syntax tree, from Lezer's parser. That is given a plainer text, as its grammar lacks Unicode escapes, some
// literals and the newest statements, reads the end of `A<B<C>>` as a shift, and reserves the words of module-info.
// It also allows no enum in an annotation type, so that is given as an interface, without its default values.
import type { SyntaxNode } from '@lezer/common';
import { parser } from '@lezer/java';
import { decodeEscapes } from '../names/validate';

export interface Span {
  from: number;
  to: number;
}

export interface Syntax {
  /** The offsets of its nodes are not those of the text: ask `spanOf`. */
  root: SyntaxNode;
  spanOf(node: Span): Span;
  /** Without blanks and comments, and with escapes decoded. */
  nameOf(node: Span | null | undefined): string;
  /** The offset of the first syntax error. */
  errorAt?: number;
  /** Each identifier that stands without a qualifier, outside comments and literals. */
  words: Set<string>;
}

const TOKEN = /\/\/[^\r\n]*|\/\*|"""|["']|\d[\w]*|(?:[\w$\x80-\uffff]+|\\u+[\da-fA-F]{4}){1,500}|[^ \t\r\n\f]/g;
const MODULE_WORDS = /^(requires|exports|opens|uses|provides|with|to|transitive)$/;
const WORD = /^[A-Za-z_$\\\x80-\uffff]/;
const STRICT = parser.configure({ strict: true });
const DEEPEST = 500;

/** The offset after the comment or literal that `opener` starts, or -1 if it never ends. */
function endOf(text: string, opener: string, from: number): number {
  const closer = opener === '/*' ? '*/' : opener;
  for (let at = from; at < text.length; at++) {
    if (text.startsWith(closer, at)) return at + closer.length;
    if (opener.length === 1 && (text[at] === '\n' || text[at] === '\r')) break;
    if (opener !== '/*' && text[at] === '\\') at++;
  }
  return -1;
}

/** Tells the braces around a type's members from those around code. */
class Nesting {
  depth = 0;
  /** How deep in braces of code it is. */
  inCode = 0;
  /** How many `<` are open that may be those of type arguments. */
  angles = 0;
  /** Within the default value of an annotation's element. */
  inDefault = false;
  private parentheses = 0;
  private opensType = false;
  private readonly annotationDepths: number[] = [];
  private last = ['', ''];

  take(token: string): void {
    const [last, beforeLast] = this.last;
    const startsDefault = token === 'default' && (last === ']' || (last === ')' && beforeLast === '('));
    this.last = [token, last ?? ''];
    if (this.inCode === 0 && startsDefault && this.annotationDepths.at(-1) === this.depth) this.inDefault = true;
    if (this.inCode === 0 && token === ';') this.inDefault = false;
    if (token === '<') this.angles = last === '<' ? 0 : this.angles + 1;
    else if (token === '>') this.angles = Math.max(0, this.angles - 1);
    else if (!WORD.test(token) && !'.,?[]&@'.includes(token)) this.angles = 0;
    if (token === 'interface' && last === '@') this.annotationDepths.push(this.depth + 1);
    if (token === '}' && this.annotationDepths.at(-1) === this.depth) this.annotationDepths.pop();
    if (token === '{' || token === '(') this.depth++;
    if (token === '}' || token === ')') this.depth--;
    if (this.inCode > 0) this.inCode += token === '{' ? 1 : token === '}' ? -1 : 0;
    else if (token === '{' && this.opensType && this.parentheses === 0) this.opensType = false;
    else if (token === '{') this.inCode = 1;
    else if (/^(class|interface|enum)$/.test(token) && last !== '.') this.opensType = true;
    else if (beforeLast === 'record' && /^[(<]$/.test(token) && /^[^.,()=<>]/.test(last ?? '')) this.opensType = true;
    else if (token === ';') this.opensType = false;
    if (this.inCode === 0) this.parentheses += token === '(' ? 1 : token === ')' ? -1 : 0;
  }
}

function plainToken(token: string): string {
  if (/^["']/.test(token)) return `"${' '.repeat(token.length - 2)}"`;
  if (/^\d/.test(token)) return token.replace(/(?<=[\da-f_])_(?=[\da-f_])/gi, '0');
  return MODULE_WORDS.test(token) ? '_'.repeat(token.length) : token.replace(/[\x80-\uffff]|\\(?=u)/g, '_');
}

/** All but blanks and comments. A comment or literal that never ends is an empty token, and the last. */
function* tokensOf(text: string): Generator<[token: string, at: number]> {
  const pattern = new RegExp(TOKEN);
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (/^(\/\*|"""|"|')$/.test(match[0])) {
      const end = endOf(text, match[0], pattern.lastIndex);
      if (end < 0) return yield ['', match.index];
      pattern.lastIndex = end;
    }
    if (!/^\/[/*]/.test(match[0])) yield [text.slice(match.index, pattern.lastIndex), match.index];
  }
}

/** The parser gives up on a sum of many hundred terms, as tables of text are. */
const joinStrings = (plain: string): string =>
  plain.replace(/" *"( *\+ *" *")+/g, (sum) => `"${' '.repeat(sum.length - 2)}"`);

function countBelow(sorted: number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? 0) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** With `declarationsOnly`, what stands in the braces of methods and initializers is passed over. */
export function parseJava(text: string, declarationsOnly: boolean): Syntax {
  const words = new Set<string>();
  const nesting = new Nesting();
  const addedBlanks: number[] = [];
  let [plain, previous] = ['', ''];
  let errorAt: number | undefined;
  for (const [token, at] of tokensOf(text)) {
    if (previous !== '.' && WORD.test(token)) words.add(decodeEscapes(token));
    const [wasInCode, isInAngles] = [nesting.inCode > 0, nesting.angles > 0];
    nesting.take(token);
    if (token === '' || nesting.depth + nesting.angles > DEEPEST) {
      errorAt = at;
      break;
    }
    if (token === 'interface' && previous === '@' && !wasInCode) plain = `${plain.slice(0, -1)}interface`;
    else if (!declarationsOnly || !((wasInCode && nesting.inCode > 0) || nesting.inDefault)) {
      if (token === '>' && previous === '>' && isInAngles) addedBlanks.push(plain.length);
      plain += ' '.repeat(at + addedBlanks.length - plain.length) + plainToken(token);
    }
    previous = token;
  }
  const inText = (offset: number): number => offset - countBelow(addedBlanks, offset);
  const spanOf = ({ from, to }: Span): Span => ({ from: inText(from), to: inText(to) });
  function nameOf(node: Span | null | undefined): string {
    const tokens = node ? [...tokensOf(text.slice(inText(node.from), inText(node.to)))] : [];
    return decodeEscapes(tokens.map(([token]) => token).join(''));
  }
  let tree = parser.parse('');
  try {
    if (errorAt === undefined) tree = STRICT.parse(joinStrings(plain));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    errorAt = inText(Number(/\d+$/.exec(error.message)?.[0] ?? 0));
  }
  for (const cursor = tree.cursor(); errorAt === undefined && cursor.next(); ) {
    if (cursor.type.isError) errorAt = inText(cursor.from);
  }
  return { root: tree.topNode, spanOf, nameOf, errorAt, words };
}

export function childrenOf(node: SyntaxNode | null | undefined): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}
