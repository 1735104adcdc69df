import { refusal } from '../../shared/refusal';

export function invalid(file: string, cause: string, line?: number): Error {
  return refusal('invalid', `${file}${line ? `, line ${line}` : ''}: ${cause.replace(/\.$/, '')}.`);
}

/** Runs a step that knows nothing of its file, and names the file in its error. */
export function within<T>(file: string, step: () => T, line?: number): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof SyntaxError ? invalid(file, error.message, line) : error;
  }
}

export function isUtf16(bytes: Uint8Array): boolean {
  return bytes[0] === 0 || bytes[1] === 0 || ((bytes[0] ?? 0) >= 0xfe && (bytes[1] ?? 0) >= 0xfe);
}

/** UTF-8 or UTF-16, with or without a byte-order mark. Other bytes are in `fallback`, as Java's tools wrote them. */
export function decode(bytes: Uint8Array, fallback = 'windows-1252'): string {
  const wide = bytes[0] === 0 || bytes[0] === 0xfe ? 'utf-16be' : 'utf-16le';
  try {
    return new TextDecoder(isUtf16(bytes) ? wide : 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder(fallback).decode(bytes);
  }
}

export function commaList(text = ''): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

export function isTrue(text: string | undefined): boolean {
  return text?.trim().toLowerCase() === 'true';
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
