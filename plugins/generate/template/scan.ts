// Cuts a template into text and markup, and takes out the lines that hold only markup.
import { literalPattern } from '../tags/replace';
import { endOfExpression } from './parts';

export type Attributes = Map<string, string>;

export type Markup = { start: number; end: number } & (
  | { kind: 'comment' }
  | { kind: 'broken'; message: string }
  | { kind: 'expression'; source: string }
  | { kind: 'directive'; name: string; attributes: Attributes }
  | { kind: 'start' | 'empty' | 'end'; prefix: string; name: string; attributes: Attributes }
);

const ATTRIBUTE = /\s+([\p{L}_][\p{L}\p{N}_.:-]*)\s*=\s*(?:"([^"]*)"|'([^']*)')/uy;
const TAG_NAME = /<(\/?)([\p{L}_][\p{L}\p{N}_.-]*):([\p{L}_][\p{L}\p{N}_.-]*)/uy;

export interface ScanOptions {
  embeds: boolean;
  /** Markup with any other prefix is text. */
  isTag(prefix: string, name: string, offset: number): boolean;
}

export class Scanner {
  private at = 0;
  private delimiters = { open: '<%', close: '%>' };
  private opening = /<%|<\/?[\p{L}_]|\$\{/gu;

  constructor(
    private readonly text: string,
    private readonly options: ScanOptions,
  ) {}

  setDelimiters(open = this.delimiters.open, close = this.delimiters.close): void {
    this.delimiters = { open, close };
    this.opening = new RegExp(`${literalPattern(open)}|<\\/?[\\p{L}_]|\\$\\{`, 'gu');
  }

  next(): Markup | undefined {
    for (;;) {
      this.opening.lastIndex = this.at;
      const start = this.opening.exec(this.text)?.index;
      if (start === undefined) return undefined;
      const markup = this.markupAt(start);
      this.at = markup?.end ?? start + 1;
      if (markup) return markup;
    }
  }

  private markupAt(start: number): Markup | undefined {
    const { text } = this;
    if (text.startsWith(this.delimiters.open, start)) return this.delimited(start);
    if (text[start] === '<') return this.tag(start);
    if (!this.options.embeds) return undefined;
    const close = endOfExpression(text, start + 2);
    if (close >= 0) return { kind: 'expression', start, end: close + 1, source: text.slice(start + 2, close) };
    return { kind: 'broken', start, end: start + 2, message: `This "\${" has no "}". For the text, write \${'\${'}.` };
  }

  private delimited(start: number): Markup {
    const { open, close } = this.delimiters;
    const inside = start + open.length;
    const isComment = this.text.startsWith('--', inside);
    const closing = isComment ? `--${close}` : close;
    const found = this.text.indexOf(closing, isComment ? inside + 2 : inside);
    const place = { start, end: found < 0 ? this.text.length : found + closing.length };
    if (found < 0) return { kind: 'broken', ...place, message: `This "${open}" has no "${closing}".` };
    if (isComment) return { kind: 'comment', ...place };
    const directive = this.read(/@\s*(\w+)/y, inside);
    if (!directive) {
      const message = `Embedded Java (${open} … ${close}) is not supported. Use tags and XPath expressions.`;
      return { kind: 'broken', ...place, message };
    }
    const { attributes, ending, end } = this.attributes(inside + directive[0].length, literalPattern(close));
    if (ending === undefined) return { kind: 'broken', ...place, message: 'This directive is malformed.' };
    return { kind: 'directive', start, end, name: directive[1] ?? '', attributes };
  }

  private tag(start: number): Markup | undefined {
    const [opening, slash, prefix = '', name = ''] = this.read(TAG_NAME, start) ?? [];
    if (opening === undefined || !this.options.isTag(prefix, name, start)) return undefined;
    const { attributes, ending, end, twice } = this.attributes(start + opening.length, '/?>');
    if (twice) return { kind: 'broken', start, end, message: `<${prefix}:${name}> has "${twice}" twice.` };
    if (ending === undefined || (slash && (ending !== '>' || attributes.size > 0))) {
      const message = `This <${slash}${prefix}:${name}> is malformed. Check its quotes and its ">".`;
      return { kind: 'broken', start, end, message };
    }
    return { kind: slash ? 'end' : ending === '>' ? 'start' : 'empty', start, end, prefix, name, attributes };
  }

  private attributes(
    from: number,
    close: string,
  ): { attributes: Attributes; end: number; ending?: string; twice?: string } {
    const attributes: Attributes = new Map();
    let end = from;
    let twice: string | undefined;
    for (let match = this.read(ATTRIBUTE, end); match; match = this.read(ATTRIBUTE, end)) {
      const [all, name = '', doubleQuoted, singleQuoted = ''] = match;
      if (attributes.has(name)) twice = name;
      attributes.set(name, doubleQuoted ?? singleQuoted);
      end += all.length;
    }
    const [all = '', ending] = this.read(new RegExp(`\\s*(${close})`, 'y'), end) ?? [];
    return { attributes, end: end + all.length, ending, twice };
  }

  private read(sticky: RegExp, at: number): RegExpExecArray | null {
    sticky.lastIndex = at;
    return sticky.exec(this.text);
  }
}

/** Its whole line with the line's end, if nothing but blanks stands beside it. */
export function lineOfOnly(text: string, markup: Markup): { start: number; end: number } | undefined {
  let { start, end } = markup;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  while (text[end] === ' ' || text[end] === '\t') end++;
  const ending = /^(?:\r\n?|\n|$)/.exec(text.slice(end, end + 2));
  return ending && (start === 0 || /[\r\n]/.test(text.charAt(start - 1)))
    ? { start, end: end + ending[0].length }
    : undefined;
}
