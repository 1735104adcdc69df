import type { ErrorCode } from '../../app/api';

/** With a code, Yonder shows the sentence as it is, and does not count it as a fault of the plug-in. */
export function refusal(code: ErrorCode, message: string): Error {
  return Object.assign(new Error(message), { code });
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

/** In quotes, with control characters spelled out. */
export function quote(name: string): string {
  return JSON.stringify(name);
}

/** For `catch`: an error with this code gives undefined, and any other is thrown on. */
export function unless(code: string): (error: unknown) => undefined {
  return (error) => {
    if (codeOf(error) !== code) throw error;
    return undefined;
  };
}
