import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { YonderError } from '../errors';
import { isNestedDeeper, isRecord } from './json';
import type { StoredObject } from './model';

export const FORMAT_VERSION = 1;
export const DEEPEST_FILE = 64;

/** Where a file that `JSON.parse` refused goes wrong. */
function syntaxProblem(text: string): string {
  if (text.trim() === '') return 'is empty';
  if (/^<{7}( |\r?$)/m.test(text)) return 'has conflict markers from a merge';
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch {
    return 'is nested too deeply';
  }
  const [first] = errors;
  if (!first) return 'is not valid JSON';
  const cause = printParseErrorCode(first.error).replace(/(?<=.)[A-Z]/g, ' $&');
  return `is not valid JSON (line ${text.slice(0, first.offset).split('\n').length}: ${cause.toLowerCase()})`;
}

/** Throws `unsupported` for a newer format, and `invalid` for anything else that is wrong. */
export function parseVersioned(text: string, fileName: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (cause) {
    throw new YonderError('invalid', `${fileName} ${syntaxProblem(text)}.`, { cause });
  }
  if (isRecord(value) && typeof value.version === 'number' && value.version > FORMAT_VERSION) {
    const sentence = `${fileName} has format ${value.version}, from a newer Yonder. Update Yonder to use it.`;
    throw new YonderError('unsupported', sentence);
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
