import { quote, refusal } from '../shared/refusal';

const UTF_8 = /^utf-?8$/i;

async function converter(encoding: string): Promise<typeof import('iconv-lite')> {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) throw refusal('unsupported', `${quote(encoding)} is not a known encoding.`);
  return iconv;
}

function utf16In(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 2)).toString('latin1');
  if (/^(\xff\xfe|[^\0]\0)/.test(start)) return 'utf-16le';
  return /^(\xfe\xff|\0[^\0])/.test(start) ? 'utf-16be' : undefined;
}

/** UTF-8 or UTF-16, with or without a byte-order mark. Undefined for other bytes. */
export function unicodeIn(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(utf16In(bytes), { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A byte-order mark wins over `encoding`. Without either, it must be Unicode. */
export async function decode(bytes: Uint8Array, name: string, encoding?: string): Promise<string> {
  const isMarked = /^(efbbbf|fffe|feff)/.test(Buffer.from(bytes.subarray(0, 3)).toString('hex'));
  const isLegacy = encoding !== undefined && !/^(utf-?(8|16)|(us-)?ascii)$/i.test(encoding);
  if (isLegacy && !isMarked) return (await converter(encoding)).decode(Buffer.from(bytes), encoding);
  const text = unicodeIn(bytes);
  if (text === undefined) throw refusal('invalid', `${quote(name)} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
  return text;
}

/** For the kinds of file that Eclipse saves in the platform's encoding, or in Latin-1. */
export async function decodeLegacy(bytes: Uint8Array): Promise<string> {
  return unicodeIn(bytes) ?? decode(bytes, '', 'windows-1252');
}

export function decodeXml(bytes: Uint8Array, name: string): Promise<string> {
  const start = Buffer.from(bytes.subarray(0, 200)).toString('latin1');
  return decode(bytes, name, /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(start)?.[1]);
}

export async function encode(text: string, encoding = 'UTF-8'): Promise<Uint8Array> {
  if (UTF_8.test(encoding)) return Buffer.from(text);
  const iconv = await converter(encoding);
  const survives = (part: string): boolean => iconv.decode(iconv.encode(part, encoding), encoding) === part;
  const lost = survives(text) ? undefined : [...new Set(text)].find((character) => !survives(character));
  if (lost !== undefined) throw refusal('invalid', `${encoding} has no ${quote(lost)}. Choose another encoding.`);
  return iconv.encode(text, encoding);
}

/** For parsers that know only LF and CRLF. Offsets stay the same. */
export const withoutLoneCr = (text: string): string => text.replace(/\r(?!\n)/g, '\n');
