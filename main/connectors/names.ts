import { YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';

/** File names and paths between bytes and text. `encode(decode(bytes))` is always `bytes`. */
export interface NameCodec {
  decode(bytes: Buffer): string;
  /** Throws `invalid` for text that the character set cannot hold. */
  encode(text: string): Buffer;
}

const ESCAPE_BASE = 0xdc00;
// With the `u` flag, neither matches half of a surrogate pair.
const LONE_SURROGATE = /\p{Cs}/u;
const ESCAPE = /([\udc80-\udcff])/u;

// One well-formed UTF-8 sequence beyond ASCII, or else one stray byte, in text that has a character for each byte.
const SEQUENCE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

function escapeByte(byte: string): string {
  return String.fromCharCode(ESCAPE_BASE + byte.charCodeAt(0));
}

function encodeAroundEscapes(text: string, charset: string, encode: (part: string) => Buffer | undefined): Buffer {
  const parts = text.split(ESCAPE).map((part, index) => {
    const bytes = index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : encode(part);
    if (bytes) return bytes;
    throw new YonderError('invalid', `${quoted(text)} has a character that a name in ${charset} cannot hold.`);
  });
  return Buffer.concat(parts);
}

export const utf8Names: NameCodec = {
  decode(bytes) {
    const text = bytes.toString();
    if (!text.includes('\ufffd')) return text;
    return bytes
      .toString('latin1')
      .replace(SEQUENCE_OR_STRAY, (found) =>
        found.length === 1 ? escapeByte(found) : Buffer.from(found, 'latin1').toString(),
      );
  },
  encode(text) {
    if (!LONE_SURROGATE.test(text)) return Buffer.from(text);
    return encodeAroundEscapes(text, 'UTF-8', (part) => (LONE_SURROGATE.test(part) ? undefined : Buffer.from(part)));
  },
};

/** The codec for a character set as iconv-lite names it. */
export async function loadNameCodec(charset?: string): Promise<NameCodec> {
  const name = charset?.trim();
  if (!name || /^utf-?8$/i.test(name)) return utf8Names;
  const { default: iconv } = await import('iconv-lite');
  const sample = '/.+~aZ09';
  if (!iconv.encodingExists(name) || iconv.encode(sample, name).toString('latin1') !== sample) {
    throw new YonderError(
      'invalid',
      `${quoted(name)} is not a character set for file names. Use one such as utf-8, latin1, gbk or shift_jis.`,
    );
  }
  const toText = (bytes: Buffer): string => iconv.decode(bytes, name, { stripBOM: false });
  const decodeName = (raw: string): string => {
    const bytes = Buffer.from(raw, 'latin1');
    const text = toText(bytes);
    const exact = !text.includes('\ufffd') && !LONE_SURROGATE.test(text) && iconv.encode(text, name).equals(bytes);
    return exact ? text : raw.replace(/[\x80-\xff]/g, escapeByte);
  };
  return {
    // Name by name, so that a name reads the same on its own and in a path.
    decode: (bytes) =>
      bytes
        .toString('latin1')
        .split('/')
        .map((raw) => (/[\x80-\xff]/.test(raw) ? decodeName(raw) : raw))
        .join('/'),
    encode: (text) =>
      encodeAroundEscapes(text, name, (part) => {
        const bytes = iconv.encode(part, name);
        return toText(bytes) === part ? bytes : undefined;
      }),
  };
}
