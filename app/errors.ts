import type { ErrorCode } from './api/types/common';

/** An error as it crosses a process boundary. */
export interface ErrorData {
  code: ErrorCode;
  message: string;
}

/** `message` is a sentence for the user that names the cause and, where there is one, the next step. */
export class YonderError extends Error implements ErrorData {
  override name = 'YonderError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

// The codes of Node's own errors are upper case.
const OUR_CODE = /^[a-z]+(-[a-z]+)*$/;

/** Goes by shape, as errors also come from plug-ins with their own copy of this class, or none. */
export function toErrorData(error: unknown): ErrorData {
  if (typeof error !== 'object' || error === null) return { code: 'failed', message: String(error) };
  const { code, name, message } = error as Record<string, unknown>;
  if (name === 'AbortError') return { code: 'cancelled', message: 'Cancelled.' };
  return {
    code: typeof code === 'string' && OUR_CODE.test(code) ? (code as ErrorCode) : 'failed',
    message: typeof message === 'string' && message !== '' ? message : 'It failed without giving a reason.',
  };
}

export function fromErrorData({ code, message }: ErrorData): YonderError {
  return new YonderError(code, message);
}

export function messageOf(error: unknown): string {
  return toErrorData(error).message;
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): boolean {
  return codes.includes(toErrorData(error).code);
}

export function cancelled(): YonderError {
  return new YonderError('cancelled', 'Cancelled.');
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw cancelled();
}
