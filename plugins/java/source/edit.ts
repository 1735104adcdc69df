// Adds to a file in the file's own layout, and leaves the rest as it is.
import { importLine, type NewImport } from './imports';
import { allTypes, type Outline, type TypeOutline } from './outline';
import { lineAt, type Span } from './syntax';

/** Lines end in `\n`, and are indented by tabs. */
export interface Addition {
  members: string[];
  /** As `Importer` gives them. */
  imports: NewImport[][];
}

interface Edit extends Span {
  text: string;
}

const insertion = (at: number, text: string): Edit => ({ from: at, to: at, text });

export function lineEndingOf(text: string): string {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const [crlf, lf, cr] = [count(/\r\n/g), count(/(?<!\r)\n/g), count(/\r(?!\n)/g)];
  return crlf > lf && crlf >= cr ? '\r\n' : cr > lf ? '\r' : '\n';
}

function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return start;
}

function matchAt(text: string, offset: number, sticky: RegExp): string {
  sticky.lastIndex = offset;
  return sticky.exec(text)?.[0] ?? '';
}

const indentAt = (text: string, offset: number): string => matchAt(text, lineStart(text, offset), /[ \t]*/y);

/** Undefined if no member starts a line. */
function memberIndent(text: string, { members }: TypeOutline): string | undefined {
  const first = members.slice(0, 20).find(({ from }) => lineStart(text, from) + indentAt(text, from).length === from);
  return first && indentAt(text, first.from);
}

function indentUnit(text: string, outline: Outline, preferred: TypeOutline): string {
  for (const type of [preferred, ...allTypes(outline)]) {
    const [outer, inner] = [indentAt(text, type.from), memberIndent(text, type)];
    if (inner?.startsWith(outer) && inner !== outer) return inner.slice(outer.length);
  }
  return '\t';
}

/** `lead` is what comes before the first member. */
function memberEdit(text: string, outline: Outline, type: TypeOutline, members: string[]): Edit & { lead: string } {
  const unit = indentUnit(text, outline, type);
  const outer = indentAt(text, type.from);
  const indent = memberIndent(text, type) ?? outer + unit;
  const lines = members.join('\n\n').split('\n');
  const block = lines
    .map((line) => line && indent + line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length)))
    .join('\n');
  const close = type.body.to - 1;
  const contentEnd = text.slice(0, close).trimEnd().length;
  const breaks = lineAt(text.slice(contentEnd, close), Number.POSITIVE_INFINITY) - 1;
  const blank = breaks < 2 && contentEnd > type.body.from + 1 ? '\n' : '';
  if (breaks > 0) return { ...insertion(lineStart(text, close), `${blank}${block}\n`), lead: blank };
  return { from: contentEnd, to: close, text: `\n${blank}${block}\n${outer}`, lead: `\n${blank}` };
}

/** Past a comment that belongs to the line of `offset`. */
const restOfLine = (text: string, offset: number): number =>
  offset + matchAt(text, offset, /[ \t]*(\/\/[^\r\n]*|\/\*[^\r\n*]*\*\/[ \t]*)?(?=[\r\n]|$)/y).length;

function importEdits(text: string, { imports, packageEnd }: Outline, block: NewImport[]): Edit[] {
  const isStatic = block[0]?.isStatic;
  const peers = imports.filter((one) => one.isStatic === isStatic);
  const [firstPeer] = peers;
  if (firstPeer) {
    return block.map((added) => {
      const before = peers
        .filter(({ name }) => name < added.name)
        .sort((a, b) => (a.name < b.name ? -1 : 1))
        .at(-1);
      return before
        ? insertion(restOfLine(text, before.to), `\n${importLine(added)}`)
        : insertion(firstPeer.from, `${importLine(added)}\n`);
    });
  }
  const lines = block.map(importLine).join('\n');
  if (isStatic && imports[0]) return [insertion(imports[0].from, `${lines}\n\n`)];
  const after = imports.at(-1)?.to ?? packageEnd;
  if (after !== undefined) return [insertion(restOfLine(text, after), `\n\n${lines}`)];
  // A licence stays at the top, and a Javadoc comment with its type.
  const header = /^\/\*(?!\*\s)/.test(text)
    ? text.indexOf('*/', 2) + 2
    : matchAt(text, 0, /(\/\/.*(\r\n?|\n))*/y).length;
  return [insertion(header + matchAt(text, header, /\s*/y).length, `${lines}\n\n`)];
}

/** The text with new last members of `type`, and the line of the first. */
export function addToType(
  { text, outline, escape: spell }: { text: string; outline: Outline; escape(text: string): string },
  type: TypeOutline,
  { members, imports }: Addition,
): { text: string; line: number } {
  const ending = lineEndingOf(text);
  const semicolon = type.semicolonAt === undefined ? [] : [insertion(type.semicolonAt, ';')];
  const last = memberEdit(text, outline, type, members);
  const edits = [...imports.flatMap((block) => importEdits(text, outline, block)), ...semicolon, last];
  let [result, copied, line] = ['', 0, 1];
  for (const edit of edits.sort((a, b) => a.from - b.from)) {
    result += text.slice(copied, edit.from);
    if (edit === last) line = lineAt(result, result.length) + last.lead.length;
    result += spell(edit.text).replaceAll('\n', ending);
    copied = edit.to;
  }
  return { text: result + text.slice(copied), line };
}
