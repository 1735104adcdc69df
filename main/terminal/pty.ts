import type { TerminalSize } from '../../app/contract/terminal';

export const TERM = 'xterm-256color';

export interface PtyOptions {
  /** A script for sh. Without one, the host starts its own shell. */
  script?: string;
  /** For a host without sh. */
  folder?: string;
  size: TerminalSize;
  /** Aborting it hangs up. */
  signal: AbortSignal;
}

export interface Pty {
  /** What writes to the terminal is held up while this is not read. */
  output: AsyncIterable<Buffer>;
  /** Never waits for output. */
  write(bytes: Buffer): void;
  resize(size: TerminalSize): void;
  /** The exit status. It rejects if the link is lost. */
  ended: Promise<number>;
}
