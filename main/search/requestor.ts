// The search of the plug-in API.
import { types } from 'node:util';
import * as z from 'zod';
import { onAbort } from '../../app/abort';
import type { SearchFile, SearchOutcome, SearchRequestor, TextSearch } from '../../app/api/types/search';
import { checked } from '../../app/contract/schemas';
import { toErrorData, YonderError } from '../../app/errors';
import { baseName } from '../../app/files/paths';
import type { FilePlace, SearchProblem } from '../../app/search/model';
import { needlesOf } from '../../app/search/needles';
import { compileQuery, type SearchQuery } from '../../app/search/query';
import { counted, quoted } from '../../app/text/printable';
import type { Request } from '../host/client';
import type { Host } from '../host/host';
import { Gate } from '../transfers/gate';
import { type SearchVisitor, searchHosts } from './engine';

const REPORT_EVERY_MS = 100;

const scopeSchema = z.object({
  roots: z.array(z.object({ connection: z.string(), path: z.string().min(1) })),
  names: z.array(z.string()).optional(),
});

function queryOf(regex: unknown): SearchQuery {
  if (types.isRegExp(regex)) return { text: regex.source, regex: true, caseSensitive: !regex.ignoreCase };
  if (typeof regex === 'string') return { text: regex, caseSensitive: true };
  throw new YonderError('invalid', 'A search needs a regular expression or a string.');
}

/** What the requestor throws is recorded, and ends that file. After `signal` aborts, it is called no more. */
function visitorFor(
  host: Host,
  requestor: SearchRequestor,
  signal: AbortSignal,
  problem: (problem: SearchProblem) => void,
): SearchVisitor {
  async function ask<T>(place: FilePlace, call: (file: SearchFile) => T): Promise<Awaited<T> | false> {
    const { connection, path } = place;
    try {
      return (
        !signal.aborted && (await call({ connection: host.connection(connection).name, path, name: baseName(path) }))
      );
    } catch (error) {
      problem({ ...place, ...toErrorData(error) });
      return false;
    }
  }
  return {
    problem,
    accepts: async (place) => (await ask(place, (file) => requestor.acceptFile?.(file))) !== false,
    searchesBinary: async (place) => (await ask(place, (file) => requestor.reportBinaryFile?.(file))) === true,
    async found(place, matches) {
      for (const { line, column, length, text, start, end } of matches) {
        const match = { line, column, length, text, start, end };
        if ((await ask(place, (file) => requestor.acceptPatternMatch({ file, ...match }))) === false) return false;
      }
      return true;
    },
    finished: async (place) => void (await ask(place, (file) => requestor.flushMatches?.(file))),
  };
}

export async function searchForPlugin(
  host: Host,
  { client, signal: ofAction }: Request,
  ...[given, requestor, regex, progress]: Parameters<TextSearch>
): Promise<SearchOutcome> {
  const { roots, names } = checked(scopeSchema, given, 'The scope of the search');
  if (typeof requestor?.acceptPatternMatch !== 'function') {
    throw new YonderError('invalid', 'The requestor of a search must have acceptPatternMatch.');
  }
  const scope = roots.map(({ connection: name, path }) => {
    const connection = host.explorer.connectionNamed(name)?.id;
    if (!connection) throw new YonderError('not-found', `There is no connection ${quoted(name)}.`);
    return { kind: 'path' as const, connection, path };
  });
  const query = queryOf(regex);
  const seesEveryFile = requestor.acceptFile ?? requestor.reportBinaryFile ?? requestor.flushMatches;
  const plan = { scope, names, pattern: compileQuery(query), needles: seesEveryFile ? undefined : needlesOf(query) };

  const problems: SearchOutcome['problems'] = [];
  const stop = new AbortController();
  const visitor = visitorFor(host, requestor, stop.signal, (problem) =>
    problems.push({ ...problem, connection: host.explorer.connection(problem.connection)?.name ?? problem.connection }),
  );
  if ((await requestor.canRunInParallel?.()) !== true) visitor.gate = new Gate(1);
  const read = new Map<string, number>();
  let reportedAt = Number.NEGATIVE_INFINITY;
  visitor.progress = ({ connection, filesRead }) => {
    if (!filesRead) return;
    read.set(connection, filesRead);
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    const message = `${counted(
      [...read.values()].reduce((sum, count) => sum + count),
      'file',
    )} read`;
    Promise.resolve(progress?.report?.({ message })).catch(() => {});
  };

  await requestor.beginReporting?.();
  const listeners = [ofAction, progress?.signal].map((signal) => onAbort(signal, () => stop.abort()));
  try {
    if (scope.length > 0) await searchHosts(host, plan, { client, signal: stop.signal }, visitor);
    return { problems };
  } finally {
    stop.abort();
    for (const stopListening of listeners) stopListening();
    await requestor.endReporting?.();
  }
}
