import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { YonderError } from '../errors';
import { copyJson, isNestedDeeper, isRecord } from './json';
import type { StoredObject } from './model';

export const FORMAT_VERSION = 1;
export const DEEPEST_FILE = 64;

/** Reads a file with trailing commas, and says where any other goes wrong. Comments would not survive a change. */
function parseHandWritten(text: string, fileName: string): unknown {
  const refusal = (problem: string): YonderError => new YonderError('invalid', `${fileName} ${problem}.`);
  if (text.trim() === '') throw refusal('is empty');
  if (/^<{7}( |\r?$)/m.test(text)) throw refusal('has conflict markers from a merge');
  const errors: ParseError[] = [];
  try {
    const value: unknown = parse(text, errors, { disallowComments: true, allowTrailingComma: true });
    // The copy has plain objects only, also where a key was `__proto__`.
    if (!errors[0]) return copyJson(value);
  } catch {
    throw refusal('is nested too deeply');
  }
  const { error, offset } = errors[0];
  const code = printParseErrorCode(error);
  const cause = code === 'InvalidCommentToken' ? 'comments are not allowed' : code.replace(/(?<=.)[A-Z]/g, ' $&');
  throw refusal(`is not valid JSON (line ${text.slice(0, offset).split('\n').length}: ${cause.toLowerCase()})`);
}

export function parseJson(text: string, fileName: string): unknown {
  const content = text.replace(/^\uFEFF/, '');
  try {
    return JSON.parse(content);
  } catch {
    return parseHandWritten(content, fileName);
  }
}

/** Throws `unsupported` for a newer format, and `invalid` for anything else that is wrong. */
export function parseVersioned(text: string, fileName: string): Record<string, unknown> {
  const value = parseJson(text, fileName);
  if (isRecord(value) && typeof value.version === 'number' && value.version > FORMAT_VERSION) {
    const sentence = `${fileName} has format ${value.version}, from a newer Yonder. Update Yonder to use it.`;
    throw new YonderError('unsupported', sentence);
  }
  if (isRecord(value) && value.version === String(FORMAT_VERSION)) {
    throw new YonderError(
      'invalid',
      `In ${fileName}, write "version": ${FORMAT_VERSION} with no quotes around the number.`,
    );
  }
  if (!isRecord(value) || value.version !== FORMAT_VERSION) {
    throw new YonderError('invalid', `${fileName} is not a file of Yonder: it lacks "version": ${FORMAT_VERSION}.`);
  }
  if (isNestedDeeper(value, DEEPEST_FILE)) throw new YonderError('invalid', `${fileName} is nested too deeply.`);
  return value;
}

export function isStoredObject(value: unknown): value is StoredObject {
  return isRecord(value) && typeof value.type === 'string' && value.type !== '' && isRecord(value.data);
}
