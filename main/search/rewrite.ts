// Replaces matches in a file's bytes. All that lies between them is copied, never decoded and encoded again.
import { YonderError } from '../../app/errors';
import { excerptOf, matchesIn } from '../../app/search/excerpt';
import type { Replacement } from '../../app/search/model';
import { expandTemplate } from '../../app/search/template';
import { quoted } from '../../app/text/printable';
import { Refusal } from '../connectors/files/refusal';
import { utf8Names } from '../connectors/names';
import { detectFormat } from '../editor/text-file';
import { LineDecoder, looksBinary, markedUtf16, splitLines, WESTERN, withoutMark } from './lines';
import type { Matcher } from './matcher';

const BLOCK = 2000;
const MULTI_BYTE = /^(shift|gb|big5|euc|iso-2022)/;

export interface Edit {
  replacement: Replacement;
  /** Of the bytes that go. */
  from: number;
  to: number;
  bytes: Buffer;
}

interface Line {
  offset: number;
  /** With its ending. */
  text: string;
  encode(text: string): Buffer;
}

export interface Substitute {
  text: string;
  /** It may name groups. */
  isTemplate: boolean;
}

function utf16Lines(content: Buffer, isBigEndian: boolean): Line[] {
  const ordered = (bytes: Buffer): Buffer => (isBigEndian ? Buffer.from(bytes).swap16() : bytes);
  const encode = (text: string): Buffer => ordered(Buffer.from(text, 'utf16le'));
  const whole = ordered(content.subarray(2, content.length & ~1)).toString('utf16le');
  return [...whole.matchAll(/[^\n]*\n|[^\n]+/g)].map(({ 0: text, index = 0 }) => ({
    offset: 2 + 2 * index,
    text,
    encode,
  }));
}

async function byteLines(content: Buffer, charset: string | undefined, { text }: Substitute): Promise<Line[]> {
  const decoder = new LineDecoder(charset);
  const lines = splitLines(withoutMark(content));
  const hasLegacy = lines.some((line) => decoder.isLegacy(line));
  const encoding = !hasLegacy ? 'utf-8' : (detectFormat(content, charset)?.encoding ?? WESTERN);
  const isGuessed = !charset && !['utf-8', 'iso-8859-1', WESTERN].includes(encoding);
  if (isGuessed && (MULTI_BYTE.test(encoding) || /[^\0-\x7f]/.test(text))) {
    throw new Refusal('unsupported', `it seems to be in ${encoding}. Give the connection that character set first`);
  }
  const legacy = hasLegacy ? await decoder.legacy() : utf8Names;
  return lines.map((line) => {
    const isAscii = encoding !== 'utf-8' && line.every((byte) => byte < 0x80);
    const codec = isAscii || decoder.isLegacy(line) ? legacy : utf8Names;
    return { offset: line.byteOffset - content.byteOffset, text: codec.decode(line), encode: codec.encode };
  });
}

function encoded(line: Line, text: string): Buffer {
  try {
    return line.encode(text);
  } catch (error) {
    if (error instanceof YonderError) throw new Refusal('invalid', `its encoding can't hold ${quoted(text)}`);
    throw error;
  }
}

/** One edit for each match, in order. `matcher` must give captures. */
export async function planEdits(
  content: Buffer,
  charset: string | undefined,
  matcher: Matcher,
  substitute: Substitute,
): Promise<Edit[]> {
  if (looksBinary(content.subarray(0, 32 * 1024))) throw new Refusal('unsupported', 'it is a binary file');
  const wide = markedUtf16(content);
  const lines = wide ? utf16Lines(content, wide === 'utf-16be') : await byteLines(content, charset, substitute);
  const lineEnding = lines[0]?.text.endsWith('\r\n') ? '\r\n' : '\n';
  const edits: Edit[] = [];
  for (let first = 0; first < lines.length; first += BLOCK) {
    const block = lines.slice(first, first + BLOCK);
    for (const { index, text, spans } of (await matcher.scan(block.map((line) => line.text).join(''))).hits) {
      const line = block[index] as Line;
      let [offset, passed] = [line.offset, 0];
      for (const [nth, match] of matchesIn(text, first + index + 1, spans).entries()) {
        const span = spans[nth] as (typeof spans)[number];
        const { start, end } = span;
        const { line: number, column, length, ...before } = match;
        const put = substitute.isTemplate ? expandTemplate(substitute.text, span, lineEnding) : substitute.text;
        const from = offset + line.encode(text.slice(passed, start)).length;
        [offset, passed] = [from + line.encode(text.slice(start, end)).length, end];
        const lead = before.text.slice(0, before.start);
        const trail = text.slice(end, end + before.text.length);
        const after = { ...excerptOf(lead + put + trail, lead.length, lead.length + put.length) };
        if (before.clippedStart) after.clippedStart = true;
        if (end + trail.length < text.length) after.clippedEnd = true;
        const replacement = { line: number, column, length, before, after };
        edits.push({ replacement, from, to: offset, bytes: encoded(line, put) });
      }
    }
  }
  return edits;
}

export function applyEdits(content: Buffer, edits: Edit[]): Buffer {
  const pieces = edits.flatMap(({ from, bytes }, index) => [content.subarray(edits[index - 1]?.to ?? 0, from), bytes]);
  return Buffer.concat([...pieces, content.subarray(edits.at(-1)?.to ?? 0)]);
}
