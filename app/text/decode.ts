import { YonderError } from '../errors';

function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/**
 * The text of a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark.
 * Other bytes are read as `fallback`, and refused without one.
 */
export function decodeText(bytes: Uint8Array, fileName: string, fallback?: string): string {
  try {
    return new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
  } catch (cause) {
    if (fallback) return new TextDecoder(fallback).decode(bytes);
    throw new YonderError('invalid', `${fileName} is neither UTF-8 nor UTF-16 text. Save it as UTF-8.`, { cause });
  }
}
