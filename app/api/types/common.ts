export type Awaitable<T> = T | Promise<T>;

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export type Severity = 'info' | 'warning' | 'error';

export interface Cancellable {
  signal?: AbortSignal;
}

/** The `code` of every error that the API rejects with. A plug-in may put one on its own errors. */
export type ErrorCode =
  | 'cancelled'
  | 'conflict'
  | 'denied'
  | 'disconnected'
  | 'exists'
  | 'failed'
  | 'host-key'
  | 'invalid'
  | 'is-a-folder'
  | 'login-failed'
  | 'needs-input'
  | 'no-space'
  | 'not-a-folder'
  | 'not-empty'
  | 'not-found'
  | 'offline'
  | 'plugin'
  | 'protocol'
  | 'timeout'
  | 'too-large'
  | 'unreachable'
  | 'unsupported'
  | 'usage';
