import { createHash } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { scoped } from '../../app/abort';
import type { Arguments, Part } from '../../app/contract/calls';
import { throwIfAborted, toErrorData, YonderError } from '../../app/errors';
import { parentPath } from '../../app/files/paths';
import { type FilePlace, MOST_MATCHES, type ReplaceSummary, type SearchProblem } from '../../app/search/model';
import { compileQuery } from '../../app/search/query';
import { quoted } from '../../app/text/printable';
import { explain } from '../connectors/files/refusal';
import type { HostRequest } from '../host/actions';
import type { FileAccess } from '../host/remote';
import { Gate } from '../transfers/gate';
import { Matcher } from './matcher';
import { applyEdits, type Edit, planEdits } from './rewrite';

const FILES_AT_ONCE = 8;
const LARGEST_FILE = 32 * 1024 * 1024;

type Sender<Name extends 'previewReplace' | 'replace'> = HostRequest & { send(part: Part<Name>): Promise<void> };

interface Opened {
  access: FileAccess;
  content: Buffer;
  version: string;
  plan(): Promise<Edit[]>;
}

/** Reads each file once. One that fails is a problem, and the others go on. */
async function eachFile<File extends FilePlace>(
  { query, replacement, files }: Omit<Arguments<'previewReplace'>, 'files'> & { files: File[] },
  { host, client, signal: outer }: HostRequest,
  work: (file: File, opened: Opened) => Promise<void>,
  onProblem: (problem: SearchProblem) => unknown,
): Promise<void> {
  const pattern = compileQuery(query);
  const substitute = { text: replacement, isTemplate: query.regex === true };
  const distinct = new Map(files.map((file) => [`${file.connection}\0${file.path}`, file]));
  // A host that can't be reached is tried once, and not for each of its files.
  const reached = new Map<string, Promise<FileAccess>>();
  await scoped(outer, (signal) => {
    setMaxListeners(0, signal);
    const matcher = new Matcher(pattern, signal, { captures: true });
    return new Gate(FILES_AT_ONCE).each(distinct.values(), async (file) => {
      const { connection, path } = file;
      try {
        const reaching = reached.get(connection) ?? host.reach(connection, { ui: client.ui, signal });
        reached.set(connection, reaching);
        const access = await reaching;
        const content = Buffer.from(await access.provider.readFile(path, { signal, limit: LARGEST_FILE }));
        const version = createHash('sha256').update(content).digest('base64');
        const plan = (): Promise<Edit[]> =>
          planEdits(content, host.connection(connection).charset, matcher, substitute);
        await work(file, { access, content, version, plan });
      } catch (error) {
        throwIfAborted(signal);
        await onProblem({ connection, path, ...toErrorData(explain(error, `replace in ${quoted(path)}`)) });
      }
    });
  });
}

export function previewReplace(args: Arguments<'previewReplace'>, call: Sender<'previewReplace'>): Promise<void> {
  return eachFile(
    args,
    call,
    async ({ connection, path }, { version, plan }) => {
      const replacements = (await plan()).slice(0, MOST_MATCHES).map(({ replacement }) => replacement);
      await call.send({ preview: { connection, path, version, replacements } });
    },
    (problem) => call.send({ problem }),
  );
}

export async function replace(args: Arguments<'replace'>, call: Sender<'replace'>): Promise<ReplaceSummary> {
  const summary: ReplaceSummary = { matches: 0, files: 0, skipped: [] };
  const keyOf = ({ line, column }: { line: number; column: number }): string => `${line}:${column}`;
  await eachFile(
    args,
    call,
    async ({ connection, path, version: previewed, matches }, { access, content, version, plan }) => {
      if (version !== previewed) {
        throw new YonderError('conflict', `${quoted(path)} has changed since the preview, and was left as it is.`);
      }
      const chosen = new Set(matches.map(keyOf));
      const edits = (await plan()).filter(({ replacement }) => chosen.has(keyOf(replacement)));
      if (edits.length === 0) return;
      await access.provider.writeFile(path, applyEdits(content, edits), { signal: call.signal });
      access.publish({ kind: 'changed', absoluteName: path, parent: parentPath(path) });
      summary.files++;
      summary.matches += edits.length;
      await call.send({ connection, path, matches: edits.length });
    },
    (problem) => summary.skipped.push(problem),
  );
  return summary;
}
