import iconv from 'iconv-lite';
import { YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import type { Needle } from './scan';

const escaped = (bytes: Buffer): string => bytes.toString('hex').replace(/../g, '\\x$&');

export function encode(text: string, encoding: string): Buffer {
  if (!iconv.encodingExists(encoding)) throw new YonderError('invalid', `${quoted(encoding)} is not a known encoding.`);
  return iconv.encode(text, encoding, { addBOM: false });
}

/** The text in the file's own encoding, so that the file need not be decoded. */
export function textNeedle(text: string, encoding: string, matchCase: boolean): Needle {
  const spellings = [...text].map((character) => {
    const cases = matchCase ? [character] : [character, character.toLowerCase(), character.toUpperCase()];
    const held = [...new Set(cases)].filter(
      (one) => [...one].length === 1 && iconv.decode(encode(one, encoding), encoding, { stripBOM: false }) === one,
    );
    if (held.length === 0) throw new YonderError('invalid', `Text in ${encoding} cannot hold ${quoted(character)}.`);
    return held.map((one) => encode(one, encoding));
  });
  return {
    pattern: new RegExp(spellings.map((ways) => `(?:${ways.map(escaped).join('|')})`).join(''), 'g'),
    longest: spellings.reduce((sum, ways) => sum + Math.max(...ways.map(({ length }) => length)), 0),
    unit: encode('\n', encoding).length,
  };
}

export function hexNeedle(text: string): Needle {
  const digits = text.replace(/\b0x|[\s,]/gi, '');
  if (!/^([\da-f]{2})+$/i.test(digits)) {
    throw new YonderError('invalid', 'Type bytes as pairs of hexadecimal digits, such as 7F 45 4C 46.');
  }
  return { pattern: new RegExp(escaped(Buffer.from(digits, 'hex')), 'g'), longest: digits.length / 2, unit: 1 };
}
