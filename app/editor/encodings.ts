import type { TextFormat } from './model';

/** Those that are offered, by iconv-lite's name. */
export const ENCODINGS: Record<string, string> = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16 LE',
  'utf-16be': 'UTF-16 BE',
  'iso-8859-1': 'Latin-1',
  'iso-8859-2': 'Latin-2',
  'iso-8859-15': 'Latin-9',
  'iso-8859-5': 'ISO 8859-5',
  'iso-8859-6': 'ISO 8859-6',
  'iso-8859-7': 'ISO 8859-7',
  'iso-8859-8': 'ISO 8859-8',
  'iso-8859-9': 'ISO 8859-9',
  ...Object.fromEntries(
    [874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => [`windows-${page}`, `Windows-${page}`]),
  ),
  cp437: 'DOS 437',
  cp850: 'DOS 850',
  cp866: 'DOS 866',
  'koi8-r': 'KOI8-R',
  'koi8-u': 'KOI8-U',
  gbk: 'GBK',
  gb18030: 'GB18030',
  big5: 'Big5',
  shift_jis: 'Shift JIS',
  'euc-jp': 'EUC-JP',
  'euc-kr': 'EUC-KR',
};

export function describeFormat({ encoding, bom }: TextFormat): string {
  return `${ENCODINGS[encoding] ?? encoding}${bom ? ' with BOM' : ''}`;
}
