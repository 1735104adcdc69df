import { setMaxListeners } from 'node:events';
import type { FileProvider } from '../../app/api/types/files';
import { hasCode, throwIfAborted, toErrorData } from '../../app/errors';
import type { SearchProblem } from '../../app/search/model';
import { quoted } from '../../app/text/printable';
import { explain } from '../connectors/files/refusal';
import type { CommandService } from '../connectors/process';
import { Gate } from '../transfers/gate';

/** Of folders, and of files. A server's process may have as few as 256 open. */
const AT_ONCE = 96;

interface SiteOptions {
  connection: string;
  provider: FileProvider;
  /** A POSIX shell that sees the same files as the provider, if the host may have one. */
  shell?: CommandService;
  charset?: string;
  caseSensitive: boolean;
  signal: AbortSignal;
  onProblem(problem: SearchProblem): void;
}

export interface Site extends SiteOptions {
  readonly gates: { folders: Gate; files: Gate };
  report(error: unknown, path: string): void;
  /** A failure that concerns only `path` is reported. One that concerns the link is thrown. */
  attempt(path: string, work: () => Promise<unknown>): Promise<void>;
}

/** One host, for the length of one search. */
export function createSite(options: SiteOptions): Site {
  const { connection, signal, onProblem } = options;
  setMaxListeners(0, signal);
  const report: Site['report'] = (error, path) =>
    onProblem({ connection, path, ...toErrorData(explain(error, `search ${quoted(path)}`)) });
  return {
    ...options,
    gates: { folders: new Gate(AT_ONCE), files: new Gate(AT_ONCE) },
    report,
    async attempt(path, work) {
      try {
        await work();
      } catch (error) {
        throwIfAborted(signal);
        if (hasCode(error, 'cancelled', 'disconnected', 'protocol', 'timeout')) throw error;
        report(error, path);
      }
    },
  };
}
