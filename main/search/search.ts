import { onAbort } from '../../app/abort';
import type { SearchScope } from '../../app/contract/search';
import { hasCode, throwIfAborted } from '../../app/errors';
import type { HostProgress, SearchReport, SearchSummary } from '../../app/search/model';
import { needlesOf } from '../../app/search/needles';
import { compileQuery, type SearchQuery } from '../../app/search/query';
import { ignore } from '../connectors/files/refusal';
import type { Request } from '../host/client';
import type { Host } from '../host/host';
import { searchHosts } from './engine';

const REPORT_EVERY_MS = 50;
/** The window handles each report in one task, which must stay short. */
const LARGEST_REPORT = 1000;
const MOST_PROBLEMS = 1000;

/** Gathers what is found into reports, and holds the search back while the receiver is behind. */
class Reports {
  private next: Omit<SearchReport, 'hosts'> = { files: [], problems: [] };
  private readonly hosts = new Map<string, HostProgress>();
  private size = 0;
  private sending = Promise.resolve();
  private timer?: NodeJS.Timeout;

  constructor(private readonly send: (report: SearchReport) => void | Promise<void>) {}

  async add(change: Partial<SearchReport>): Promise<void> {
    const { files = [], problems = [], hosts = [] } = change;
    this.next.files.push(...files);
    this.next.problems.push(...problems);
    for (const host of hosts) this.hosts.set(host.connection, host);
    for (const { matches } of files) this.size += matches.length;
    this.timer ??= setTimeout(() => this.flush().catch(ignore), REPORT_EVERY_MS);
    if (this.size >= LARGEST_REPORT) await this.flush();
  }

  flush(): Promise<void> {
    if (!this.timer) return this.sending;
    clearTimeout(this.timer);
    const report = { ...this.next, hosts: [...this.hosts.values()] };
    this.hosts.clear();
    [this.next, this.size, this.timer] = [{ files: [], problems: [] }, 0, undefined];
    this.sending = this.sending.then(() => this.send(report));
    return this.sending;
  }
}

/** Stops once there are more than `limit` matches. */
export async function search(
  host: Host,
  { query, scope, limit }: { query: SearchQuery; scope: SearchScope; limit: number },
  { client, signal }: Request,
  send: (report: SearchReport) => void | Promise<void>,
): Promise<SearchSummary> {
  const plan = { scope, pattern: compileQuery(query), needles: needlesOf(query), names: query.names };
  const reports = new Reports(send);
  const stop = new AbortController();
  const stopListening = onAbort(signal, () => stop.abort());
  const files = new Set<string>();
  const unfinished = new Map<string, HostProgress>();
  let [count, problems, limited] = [0, 0, false];
  const tell = (change: Partial<SearchReport>): void => void reports.add(change).catch(ignore);
  try {
    await searchHosts(
      host,
      plan,
      { client, signal: stop.signal },
      {
        async found(file, all) {
          if (stop.signal.aborted) return false;
          const matches = all.slice(0, limit - count);
          count += matches.length;
          limited = matches.length < all.length;
          if (matches.length > 0) files.add(`${file.connection}\0${file.path}`);
          const parts = Array.from({ length: Math.ceil(matches.length / LARGEST_REPORT) }, (_, index) =>
            reports.add({
              files: [{ ...file, matches: matches.slice(index * LARGEST_REPORT, (index + 1) * LARGEST_REPORT) }],
            }),
          );
          if (limited) stop.abort();
          await Promise.all(parts);
          return !limited;
        },
        problem(problem) {
          if (problem.path === undefined || ++problems <= MOST_PROBLEMS) tell({ problems: [problem] });
        },
        progress(progress) {
          if (progress.state === 'done' || progress.state === 'failed') unfinished.delete(progress.connection);
          else unfinished.set(progress.connection, progress);
          tell({ hosts: [progress] });
        },
      },
    );
  } catch (error) {
    throwIfAborted(signal);
    if (!limited || !hasCode(error, 'cancelled')) throw error;
    tell({ hosts: [...unfinished.values()].map((progress) => ({ ...progress, state: 'done' })) });
  } finally {
    stopListening();
    await reports.flush();
  }
  return { matches: count, files: files.size, limited };
}
