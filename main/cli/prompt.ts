import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { onAbort } from '../../app/abort';
import { cancelled } from '../../app/errors';

export function hasTerminal(): boolean {
  return Boolean(process.stdin.isTTY && process.stderr.isTTY);
}

/** Asks on the terminal. Ctrl+C and Ctrl+D cancel. */
export function askLine(
  prompt: string,
  { secret = false, signal }: { secret?: boolean; signal?: AbortSignal } = {},
): Promise<string> {
  const output = secret ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr;
  const reader = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  if (secret) process.stderr.write(prompt);
  return new Promise<string>((resolve, reject) => {
    reader.on('close', () => reject(cancelled())).on('SIGINT', () => reader.close());
    reader.question(prompt, resolve);
    const stop = onAbort(signal, () => reader.close());
    reader.on('close', stop);
  }).finally(() => {
    reader.close();
    if (secret) process.stderr.write('\n');
  });
}
