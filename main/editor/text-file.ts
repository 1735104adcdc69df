// Between a file's bytes and its text. `encodeFile(decodeFile(bytes))` is always `bytes`.

import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { describeFormat, ENCODINGS } from '../../app/editor/encodings';
import type { TextFile, TextFormat, TextPosition } from '../../app/editor/model';
import { YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import { asBuffer } from '../connectors/files/buffers';
import { utf8Names } from '../connectors/names';

const SAMPLE = 64 * 1024;
const LATIN_1 = 'iso-8859-1';
const ESCAPE_BASE = 0xdc00;
const ESCAPE = /([\udc80-\udcff])/u;
const LONE_SURROGATE = /\p{Cs}/u;
const BOMS: Record<string, Buffer> = {
  'utf-8': Buffer.of(0xef, 0xbb, 0xbf),
  'utf-16le': Buffer.of(0xff, 0xfe),
  'utf-16be': Buffer.of(0xfe, 0xff),
};

const isUtf16 = (encoding: string): boolean => encoding.startsWith('utf-16');
const escapeByte = (byte: number): string => String.fromCharCode(byte < 0x80 ? byte : ESCAPE_BASE + byte);
const toText = (bytes: Buffer, encoding: string): string => iconv.decode(bytes, encoding, { stripBOM: false });

export class UnencodableError extends YonderError {
  readonly at: TextPosition;

  constructor({ text, encoding }: TextFile, offset: number) {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    const at = { line: lines.length, column: [...(lines.at(-1) ?? '')].length + 1, length: 1 };
    const code = text.codePointAt(offset) ?? 0;
    const character = String.fromCodePoint(code);
    const what = ESCAPE.test(character)
      ? `the stray byte 0x${(code - ESCAPE_BASE).toString(16).toUpperCase()}`
      : `${quoted(character)} (U+${code.toString(16).toUpperCase().padStart(4, '0')})`;
    super(
      'invalid',
      `${describeFormat({ encoding, bom: false })} can't hold ${what} at line ${at.line}, column ${at.column}.`,
    );
    this.at = at;
  }
}

function hasBom(bytes: Buffer, encoding: string): boolean {
  return BOMS[encoding]?.every((byte, index) => bytes[index] === byte) ?? false;
}

/** Without a mark, UTF-16 shows in the zero half of most of its characters. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const zeros = (start: number): number => sample.filter((byte, index) => index % 2 === start && byte === 0).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) <= sample.length / 4) return undefined;
  const encoding = odd > even ? 'utf-16le' : 'utf-16be';
  return /[^\P{Cc}\t\n\f\r]/u.test(toText(sample, encoding)) ? undefined : encoding;
}

function guess(bytes: Buffer): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - 1024);
  const sample = bytes.subarray(start, start + SAMPLE);
  const asUtf8 = utf8Names.decode(sample);
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (count(asUtf8, /[^\0-\x7f\p{Cs}]/gu) > 2 * count(asUtf8, /\p{Cs}/gu)) return 'utf-8';
  const raw = sample.toString('latin1');
  const western = /[\x80-\x9f]/.test(raw) ? 'windows-1252' : LATIN_1;
  // Accents stand among ASCII letters, and the letters of other scripts in runs. A few accents prove no language.
  const isLatin = count(raw, /[\x80-\xff](?=[\x80-\xff]{2})/g) * 5 < count(raw, /[\x80-\xff]/g);
  if (isLatin && count(raw, /[\x80-\xff]/g) < 32) return western;
  const telling = isLatin ? sample : Buffer.from(raw.match(/[\x80-\xff][^\n]*/g)?.join(' ') ?? '', 'latin1');
  const names = analyse(telling).map(({ name }) => name.toLowerCase());
  return names.find((name) => name in ENCODINGS && !name.startsWith('utf')) ?? western;
}

function knownName(charset: string): string | undefined {
  const name = charset.trim().toLowerCase();
  if (/^utf-?8$/.test(name)) return 'utf-8';
  if (/^latin-?1$/.test(name)) return LATIN_1;
  const keepsAscii = (): boolean => iconv.encode('+a\r\n', name).toString('latin1') === '+a\r\n';
  return name in BOMS || (iconv.encodingExists(name) && keepsAscii()) ? name : undefined;
}

/**
 * By the byte-order mark, then strict UTF-8, then the connection's `charset`, then a guess. Undefined for binary data.
 * With `partial`, the bytes are only the start of the file, and may end within a character.
 */
export function detectFormat(content: Uint8Array, charset?: string, partial = false): TextFormat | undefined {
  const bytes = asBuffer(content);
  const sample = bytes.subarray(0, SAMPLE);
  const marked = Object.keys(BOMS).find((encoding) => hasBom(bytes, encoding));
  const wide = marked === 'utf-8' ? undefined : (marked ?? (sample.includes(0) ? unmarkedUtf16(sample) : undefined));
  if (wide && (partial || bytes.length % 2 === 0) && !toText(sample, wide).includes('\0')) {
    return { encoding: wide, bom: wide === marked };
  }
  if (sample.includes(0)) return undefined;
  const isStrict = (partial ? [0, 1, 2, 3] : [0]).some((cut) => isUtf8(bytes.subarray(0, bytes.length - cut)));
  if (marked === 'utf-8' || isStrict) return { encoding: 'utf-8', bom: marked === 'utf-8' };
  const named = charset && knownName(charset);
  return { encoding: named && !named.startsWith('utf') ? named : guess(bytes), bom: false };
}

function exactText(bytes: Buffer, encoding: string): string | undefined {
  const text = toText(bytes, encoding);
  return !/[\ufffd\p{Cs}]/u.test(text) && iconv.encode(text, encoding).equals(bytes) ? text : undefined;
}

/** Character by character, with an escape for each byte that would not come back as it is. */
function decodeDamaged(bytes: Buffer, encoding: string): string {
  const known = new Map<string, string | undefined>();
  const lookUp = (raw: string): string | undefined => {
    if (!known.has(raw)) known.set(raw, exactText(Buffer.from(raw, 'latin1'), encoding));
    return known.get(raw);
  };
  const isSingleByte = toText(Buffer.of(0xb0, 0xa1), encoding).length === 2 && encoding !== 'shift_jis';
  const lengths = isSingleByte ? [1] : [1, 2, 3, 4];
  return bytes.toString('latin1').replace(/[\x80-\xff][^\n]*/g, (run) => {
    let text = '';
    for (let at = 0; at < run.length; ) {
      const length = lengths.find((tried) => lookUp(run.slice(at, at + tried)) !== undefined);
      text += length ? lookUp(run.slice(at, at + length)) : escapeByte(run.charCodeAt(at));
      at += length ?? 1;
    }
    return text;
  });
}

/** For bytes without a byte-order mark. */
function decodeBytes(content: Uint8Array, encoding: string): string {
  const bytes = asBuffer(content);
  if (encoding === 'utf-8') return utf8Names.decode(bytes);
  if (isUtf16(encoding)) return toText(bytes, encoding);
  return exactText(bytes, encoding) ?? decodeDamaged(bytes, encoding);
}

function checkedName(encoding: string): string {
  const name = knownName(encoding);
  if (!name) throw new YonderError('invalid', `${quoted(encoding)} is not an encoding that Yonder knows.`);
  return name;
}

/** `encoding` overrules what would be detected. Undefined for binary data. */
export function decodeFile(
  content: Uint8Array,
  { charset, encoding: chosen }: { charset?: string; encoding?: string } = {},
): TextFile | undefined {
  const bytes = asBuffer(content);
  const encoding = chosen ? checkedName(chosen) : detectFormat(bytes, charset)?.encoding;
  if (!encoding) return undefined;
  if (isUtf16(encoding) && bytes.length % 2) {
    throw new YonderError('invalid', 'The file has an odd number of bytes, so it is not UTF-16.');
  }
  const bom = hasBom(bytes, encoding);
  return { encoding, bom, text: decodeBytes(bytes.subarray(bom ? BOMS[encoding]?.length : 0), encoding) };
}

function exactBytes(text: string, encoding: string): Buffer | undefined {
  if (LONE_SURROGATE.test(text)) return undefined;
  if (encoding === 'utf-8') return Buffer.from(text);
  const bytes = iconv.encode(text, encoding);
  // iconv-lite writes U+FFFD as a byte that the encoding leaves undefined.
  return toText(bytes, encoding) === text && (encoding === 'gb18030' || !text.includes('\ufffd')) ? bytes : undefined;
}

/** Throws an `UnencodableError` for the first character that the encoding can't hold. */
export function encodeFile(file: TextFile): Buffer {
  const encoding = checkedName(file.encoding);
  const mark = (file.bom && BOMS[encoding]) || Buffer.alloc(0);
  if (isUtf16(encoding)) return Buffer.concat([mark, iconv.encode(file.text, encoding, { addBOM: false })]);
  let offset = 0;
  const parts = file.text.split(ESCAPE).map((part, index) => {
    const bytes = index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : exactBytes(part, encoding);
    if (!bytes) {
      const lacking = [...new Set(part)].find((character) => !exactBytes(character, encoding)) ?? '';
      const at = LONE_SURROGATE.test(lacking) ? part.search(LONE_SURROGATE) : part.indexOf(lacking);
      throw new UnencodableError(file, offset + at);
    }
    offset += part.length;
    return bytes;
  });
  return Buffer.concat([mark, ...parts]);
}
