// From bytes to lines of text. Each line is decoded by itself, so it reads the same with or without the rest of its file.
import { isUtf8 } from 'node:buffer';
import { Refusal } from '../connectors/files/refusal';
import { loadNameCodec, type NameCodec, utf8Names } from '../connectors/names';

/** A NUL in so many bytes at its start makes a file binary. */
export const HEAD = 8192;
const LONGEST_LINE = 16 * 1024 * 1024;
export const NEWLINE = 0x0a;
const UTF8_MARK = Buffer.of(0xef, 0xbb, 0xbf);
export const WESTERN = 'windows-1252';

export function markedUtf16([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

export function withoutMark(bytes: Buffer): Buffer {
  return bytes.subarray(0, 3).equals(UTF8_MARK) ? bytes.subarray(3) : bytes;
}

/** A file's chunks without the byte-order mark, and as UTF-8 if they were UTF-16. The first must hold any mark. */
export function createTranscoder(first: Buffer): (chunk: Buffer) => Buffer {
  const encoding = markedUtf16(first);
  if (!encoding) return (chunk) => (chunk === first ? withoutMark(chunk) : chunk);
  const decoder = new TextDecoder(encoding);
  return (chunk) => Buffer.from(decoder.decode(chunk, { stream: true }));
}

export function looksBinary(start: Buffer): boolean {
  return createTranscoder(start)(start).subarray(0, HEAD).includes(0);
}

/** With their endings. */
export function splitLines(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    lines.push(bytes.subarray(start, end));
    start = end;
  }
  return lines;
}

/** Regroups chunks into blocks of whole lines. A line past the limit is left empty, and reported at the end. */
export async function* wholeLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let [held, size, skipped]: [Buffer[], number, boolean] = [[], 0, false];
  for await (const chunk of chunks) {
    const first = chunk.indexOf(NEWLINE);
    size += first < 0 ? chunk.length : first;
    const isTooLong = size > LONGEST_LINE;
    if (isTooLong) [held, skipped] = [[], true];
    if (first < 0) {
      held.push(chunk);
      continue;
    }
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    yield Buffer.concat([...held, chunk.subarray(isTooLong ? first : 0, end)]);
    [held, size] = [[chunk.subarray(end)], chunk.length - end];
  }
  if (size > 0 && size <= LONGEST_LINE) yield Buffer.concat(held);
  if (skipped) throw new Refusal('too-large', 'a line is longer than 16 MiB, and was left out');
}

/** A line is UTF-8 if it can be, and otherwise in the connection's character set, or else Western. */
export class LineDecoder {
  private readonly charset?: string;
  private loading?: Promise<NameCodec>;

  constructor(charset?: string) {
    this.charset = /^\s*(utf-?8)?\s*$/i.test(charset ?? '') ? undefined : charset;
  }

  /** The codec of lines that are not UTF-8. */
  legacy(): Promise<NameCodec> {
    this.loading ??= loadNameCodec(this.charset ?? WESTERN);
    return this.loading;
  }

  isLegacy(line: Buffer): boolean {
    // Some UTF-8 beside a stray byte is damaged UTF-8, as where a log cut a character in two.
    return !isUtf8(line) && (this.charset !== undefined || !/[^\0-\x7f\p{Cs}]/u.test(utf8Names.decode(line)));
  }

  async decode(lines: Buffer): Promise<string> {
    if (isUtf8(lines)) return lines.toString();
    const legacy = await this.legacy();
    return splitLines(lines)
      .map((line) => (this.isLegacy(line) ? legacy : utf8Names).decode(line))
      .join('');
  }
}
