import { YonderError } from '../../../app/errors';
import type { FileMatches, SearchProblem } from '../../../app/search/model';
import { queryProblem, splitNames } from '../../../app/search/query';
import { counted, printable, printableLines, quoted } from '../../../app/text/printable';
import { parseLocation } from '../../host/locations';
import { search } from '../../search/search';
import type { CliRequest } from '../context';
import { failWith } from './files-places';

interface Options {
  regex?: boolean;
  ignoreCase?: boolean;
  word?: boolean;
  name?: string[];
  exclude?: string[];
  filesWithMatches?: boolean;
  limit?: string;
}

function limitOf(text: string | undefined): number {
  if (text === undefined) return Number.POSITIVE_INFINITY;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new YonderError('usage', `--limit takes a number of matches, not ${quoted(text)}.`);
}

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

/** Lines are printed as they are found, and JSON at the end, sorted. What can't be read below a location is a warning. */
export async function searchText(request: CliRequest, text: string, typed: string[], options: Options): Promise<void> {
  const { host, client } = request;
  const { regex, ignoreCase, word: wholeWord, name = [], exclude = [], filesWithMatches } = options;
  const names = [...name.flatMap(splitNames), ...exclude.flatMap(splitNames).map((pattern) => `!${pattern}`)];
  const query = { text, regex, caseSensitive: !ignoreCase, wholeWord, names };
  const fault = queryProblem(query);
  if (fault) throw new YonderError('usage', fault);
  const limit = limitOf(options.limit);
  const locations = await Promise.all(typed.map((location) => parseLocation(host, location, request)));
  const scope = locations.map(({ connection, path }) => ({ kind: 'path' as const, connection, path }));
  const hasManyHosts = new Set(scope.map(({ connection }) => connection)).size > 1;
  const prefixOf = (connection: string): string => (hasManyHosts ? `${host.connection(connection).name}:` : '');

  const found: FileMatches[] = [];
  const listed = new Set<string>();
  const failures: string[] = [];
  const isNew = (key: string): boolean => listed.size < listed.add(key).size;
  const linesOf = ({ connection, path, matches }: FileMatches): string[] => {
    const file = printable(prefixOf(connection) + path);
    if (filesWithMatches) return isNew(file) ? [`${file}\n`] : [];
    return matches.map(({ line, column, text }) => `${file}:${line}:${column}:${printableLines(text)}\n`);
  };
  const note = ({ connection, path, message }: SearchProblem): void => {
    const isLocation = path === undefined || scope.some((root) => root.connection === connection && root.path === path);
    const sentence = hasManyHosts ? `${prefixOf(connection)} ${message}` : message;
    if (isLocation) failures.push(sentence);
    else client.say(sentence, 'warning');
  };
  const { limited } = await search(host, { query, scope, limit }, request, async ({ files, problems }) => {
    problems.forEach(note);
    if (client.json) found.push(...files);
    else await print(files.flatMap(linesOf).join(''));
  });
  if (limited) client.say(`Stopped after ${counted(limit, 'match', 'matches')}. There are more.`, 'warning');

  found.sort((a, b) => compare(a.connection, b.connection) || compare(a.path, b.path));
  const rows = found.flatMap(({ connection, path, matches }) => {
    const file = { ...(hasManyHosts && { connection: host.connection(connection).name }), path };
    if (filesWithMatches) return isNew(`${connection}\0${path}`) ? [file] : [];
    return matches.map(({ line, column, text }) => ({ ...file, line, column, text }));
  });
  if (rows.length > 0 || failures.length === 0) client.print(rows);
  failWith(failures);
}

function print(text: string): Promise<unknown> {
  return new Promise((written) => process.stdout.write(text, written));
}
