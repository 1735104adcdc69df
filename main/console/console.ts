import { DiagnosticReader } from '../../app/console/diagnostics';
import type { Host } from '../host/host';
import { boardOf } from './board';
import { PlainLines } from './plain-lines';
import { RunProblems } from './run-problems';

export interface ConsoleOptions {
  connection: string;
  folder: string;
  /** The command line, or the terminal's title. */
  name: string;
  /** Whether its errors and warnings go to the Problems view. */
  problems?: boolean;
}

export interface ConsoleFeed {
  /** Decoded text, cut anywhere. It may hold escape codes. */
  write(text: string, stream?: 'stdout' | 'stderr'): void;
  clear(): void;
  /** Settles after the last scan, and never rejects. */
  close(): Promise<void>;
}

/** Where the output of a command or terminal goes to be read for problems and by plug-ins. */
export function openConsole(host: Host, options: ConsoleOptions): ConsoleFeed {
  const problems = options.problems ? new RunProblems(boardOf(host), options) : undefined;
  const reader = new DiagnosticReader(options.folder);
  const streams = { stdout: new PlainLines(), stderr: new PlainLines() };
  const write: ConsoleFeed['write'] = (text, stream = 'stdout') => {
    for (const line of problems ? streams[stream].take(text) : []) {
      const diagnostic = reader.read(line);
      if (diagnostic) problems?.add(diagnostic);
    }
  };
  return {
    write,
    clear() {},
    async close() {
      write('\n');
      write('\n', 'stderr');
    },
  };
}
