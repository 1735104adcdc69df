import { YonderError } from '../../../app/errors';
import { printable } from '../../../app/text/printable';

const REASONS = {
  denied: 'permission is denied',
  exists: 'that name is already taken',
  failed: 'the system gave no reason',
  invalid: 'the name is too long, or not allowed there',
  'is-a-folder': 'it is a folder',
  'no-space': 'the disk is full, or the quota is used up',
  'not-a-folder': 'it is not a folder',
  'not-empty': 'the folder is not empty',
  'not-found': 'there is no such file or folder',
  'too-large': 'it is larger than the system allows',
  unsupported: 'the system does not support that',
} as const;

export type RefusalCode = keyof typeof REASONS;

export const READ_ONLY = 'the file system is read-only';

export function isRefusalCode(code: string): code is RefusalCode {
  return Object.hasOwn(REASONS, code);
}

/** A file system's no, as opposed to a broken link or a cancel. Its message is the second half of a sentence. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    reason: string = REASONS[code],
  ) {
    super(reason);
  }
}

export function isRefusal(error: unknown, ...codes: RefusalCode[]): error is Refusal {
  return error instanceof Refusal && (codes.length === 0 || codes.includes(error.code));
}

/** The result, or undefined if it is refused: for one of `codes`, or for any reason if none is given. */
export async function unlessRefused<T>(work: Promise<T>, ...codes: RefusalCode[]): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (isRefusal(error, ...codes)) return undefined;
    throw error;
  }
}

/** For clean-up whose failure must not hide the error that led to it. */
export function ignore(): undefined {
  return undefined;
}

/** `action` completes "Cannot …", and names the path. */
export function explain(error: unknown, action: string): unknown {
  if (isRefusal(error)) return new YonderError(error.code, `Cannot ${action}: ${printable(error.message)}.`);
  if (error instanceof YonderError && (error.code === 'disconnected' || error.code === 'protocol')) {
    return new YonderError(error.code, `Cannot ${action}. ${error.message}`, { cause: error });
  }
  return error;
}
