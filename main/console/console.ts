import { delay, scoped } from '../../app/abort';
import { DiagnosticReader } from '../../app/console/diagnostics';
import { pathFrom } from '../../app/console/folders';
import type { Host } from '../host/host';
import { boardOf, placeKey } from './board';
import { listenerByGroups } from './by-groups';
import { Listening } from './listening';
import { PlainLines } from './plain-lines';
import { RunProblems } from './run-problems';

const PATIENCE_MS = 3000;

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
  /** Settles after the last scan, but does not wait long for a plug-in. It never rejects. */
  close(): Promise<void>;
}

/** Where the output of a command or terminal goes to be read for problems and by plug-ins. */
export function openConsole(host: Host, options: ConsoleOptions): ConsoleFeed {
  const { connection, folder, name } = options;
  const problems = options.problems ? new RunProblems(boardOf(host), options) : undefined;
  const reader = new DiagnosticReader(folder);
  const streams = { stdout: new PlainLines(), stderr: new PlainLines() };
  const listening = new Listening(host, {
    name,
    folder,
    connection: host.explorer.connection(connection)?.name ?? connection,
    byGroups: (document) => listenerByGroups(document, problems),
  });
  const abandon = async (): Promise<void> => void listening.close(true);
  host.closers.add(abandon);

  function read(lines: string[]): void {
    for (const line of lines) {
      const diagnostic = reader.read(line);
      if (diagnostic) problems?.add(diagnostic);
    }
  }

  /** The two streams come in no set order, so only the host can tell which of make's folders an error was about. */
  async function settleFolders(): Promise<void> {
    const { candidates } = reader.trail;
    if (!problems || candidates.length === 1) return;
    boardOf(host).keepTrail(placeKey(connection, folder), candidates);
    const { firstFile } = await import('./locate');
    await problems.correct((guess, named) =>
      firstFile(host, connection, [guess, ...candidates.map((one) => pathFrom(one, named))]),
    );
  }

  return {
    write(text, stream = 'stdout') {
      if (problems) read(streams[stream].take(text));
      listening.write(text);
    },
    clear: () => listening.clear(),
    async close() {
      for (const lines of Object.values(streams)) read(lines.take('\n'));
      const closed = listening
        .close()
        .then(() => host.closers.delete(abandon))
        .then(settleFolders);
      await scoped(undefined, (signal) => Promise.race([closed, delay(PATIENCE_MS, signal)]));
    },
  };
}
