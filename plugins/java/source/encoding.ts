import { isUtf8 } from 'node:buffer';

/** A file's text. `encode(text)` gives the very bytes that were read. */
export interface SourceText {
  text: string;
  encode(text: string): Uint8Array;
  /** New text, with a Unicode escape for each character that the file's encoding may not hold. */
  escape(text: string): string;
}

const unchanged = (text: string): string => text;

function escaping(holds: (character: string) => boolean): SourceText['escape'] {
  const spell = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return (text) =>
    text.replace(/[^\0-\x7f]/gu, (found) => (holds(found) ? found : found.split('').map(spell).join('')));
}

function unicode(bytes: Buffer, encoding: 'utf8' | 'utf16le', isSwapped = false): SourceText {
  const ordered = (buffer: Buffer): Buffer => (isSwapped ? Buffer.from(buffer).swap16() : buffer);
  const whole = ordered(bytes).toString(encoding);
  const mark = whole.startsWith('\ufeff') ? '\ufeff' : '';
  return {
    text: whole.slice(mark.length),
    encode: (text) => ordered(Buffer.from(mark + text, encoding)),
    escape: unchanged,
  };
}

async function legacy(bytes: Buffer, encoding: string): Promise<SourceText | undefined> {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) return undefined;
  const encode = (text: string): Buffer => iconv.encode(text, encoding);
  const text = iconv.decode(bytes, encoding);
  if (!encode(text).equals(bytes)) return undefined;
  return { text, encode, escape: escaping((character) => iconv.decode(encode(character), encoding) === character) };
}

/** By the byte-order mark, the look of UTF-16 or UTF-8, and then the `declared` encoding. Other bytes pass as they are. */
export async function decodeSource(content: Uint8Array, declared?: string): Promise<SourceText> {
  const bytes = Buffer.from(content);
  const [first, second] = bytes;
  if (bytes.length % 2 === 0) {
    if ((first === 0xff && second === 0xfe) || (first && second === 0)) return unicode(bytes, 'utf16le');
    if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return unicode(bytes, 'utf16le', true);
  }
  const named = declared && !/^utf/i.test(declared) ? declared : undefined;
  if (isUtf8(bytes) && (!named || bytes.some((byte) => byte > 0x7f))) return unicode(bytes, 'utf8');
  const mark = bytes.toString('latin1', 0, 3) === '\xef\xbb\xbf' ? '\xef\xbb\xbf' : '';
  return (
    (named && !mark ? await legacy(bytes, named) : undefined) ?? {
      text: bytes.toString('latin1', mark.length),
      encode: (text) => Buffer.from(mark + text, 'latin1'),
      escape: escaping(() => false),
    }
  );
}
