import { type ComparedFile, type ComparedFiles, LARGEST_SHOWN, MOST_LINES_SHOWN } from '../../app/contract/compare';
import { describeFormat } from '../../app/editor/encodings';
import { counted, grouped } from '../../app/text/printable';
import { formatBytes } from '../../app/tree/properties';

/** One side, ready to show. `text` has `\n` for every line ending, and is missing if it can't be shown. */
export interface Shown {
  text?: string;
  hidden?: 'binary' | 'too-large';
  encoding?: string;
  endings?: string;
  size?: number;
  /** With its own line endings. */
  original?: string;
}

const ENDINGS = { CRLF: /\r\n/, LF: /(?<!\r)\n/, CR: /\r(?!\n)/ };

function hasTooManyLines(text: string): boolean {
  const ending = /\r\n?|\n/g;
  for (let count = 0; count <= MOST_LINES_SHOWN; count++) if (!ending.test(text)) return false;
  return true;
}

export function showText(original: string): Shown {
  if (original.length > LARGEST_SHOWN || hasTooManyLines(original)) return { hidden: 'too-large' };
  const endings = Object.entries(ENDINGS).flatMap(([name, pattern]) => (pattern.test(original) ? name : []));
  return { original, text: original.replace(/\r\n?/g, '\n'), endings: endings.join(' and ') };
}

export function showFile({ size, content }: ComparedFile): Shown {
  if (typeof content === 'string') return { size, hidden: content };
  return { ...showText(content.text), size, encoding: describeFormat(content) };
}

export function describeSide({ encoding, endings, size, hidden }: Shown): string {
  const amount = size !== undefined && (hidden ? counted(size, 'byte') : formatBytes(size));
  return [hidden === 'binary' ? 'Binary' : encoding, endings, amount].filter(Boolean).join(' · ');
}

/** What the marks in the text don't tell. */
export function verdictOf(left: Shown, right: Shown, { files, firstDifference }: ComparedFiles): string | undefined {
  const areFiles = files.length === 2;
  if (left.hidden || right.hidden) {
    const why = [left.hidden, right.hidden].includes('too-large')
      ? `Text over ${formatBytes(LARGEST_SHOWN)} or ${counted(MOST_LINES_SHOWN, 'line')} is not shown side by side.`
      : 'Binary data is not shown side by side.';
    if (!areFiles) return why;
    if (firstDifference === undefined) return `The files are identical, byte for byte. ${why}`;
    return `The files differ, first at byte ${grouped(firstDifference + 1)}. ${why}`;
  }
  const isSameText = left.text === right.text;
  const inEndings = isSameText
    ? left.original !== right.original
    : left.endings && right.endings && left.endings !== right.endings;
  const inEncoding = areFiles && left.encoding !== right.encoding;
  const unseen = [inEncoding && 'encoding', inEndings && 'line endings'].filter(Boolean).join(' and ');
  if (!isSameText) return unseen ? `They also differ in ${unseen}.` : undefined;
  if (areFiles && firstDifference === undefined) return 'The files are identical.';
  return unseen ? `They differ only in ${unseen}.` : 'The texts are identical.';
}
