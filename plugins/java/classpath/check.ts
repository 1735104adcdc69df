import { posix } from 'node:path';
import type { Action, SaveValidator } from '../../../app/api';
import { codeOf, unless } from '../../shared/refusal';
import { Sources } from '../project/sources';
import { elementsAt, parseXml, textAt } from '../project/xml';
import { decodeSource } from '../source/encoding';
import { type ProjectOnDisk, validateClasspathEntry } from './entry';
import { type Classpath, readClasspath } from './read';
import { validateClasspath } from './rules';

export interface LineProblem {
  path: string;
  line: number;
  severity: 'error' | 'warning';
  message: string;
}

const ENTRIES_AT_ONCE = 32;

async function projectIn(sources: Sources, folder: string): Promise<ProjectOnDisk> {
  const description = await parseXml((await sources.settings(posix.join(folder, '.project'))) ?? '').catch(
    unless('invalid'),
  );
  const links = elementsAt(description, 'linkedResources', 'link').flatMap((link) => textAt(link, 'name') ?? []);
  return { sources, folder, path: `/${textAt(description, 'name') ?? (posix.basename(folder) || 'project')}`, links };
}

/** The rules that a classpath breaks, which need no look at its entries. */
async function errorsIn(
  path: string,
  project: string,
  read: () => Promise<string>,
): Promise<{ entries: Classpath['entries']; problems: LineProblem[] }> {
  let classpath: Classpath;
  try {
    classpath = await readClasspath(await read(), project);
  } catch (error) {
    if (codeOf(error) !== 'invalid') throw error;
    const { line = 1, message } = error as Error & { line?: number };
    return { entries: [], problems: [{ path, line, severity: 'error', message }] };
  }
  const { entries, output, faults } = classpath;
  const broken = validateClasspath(project, entries, output.path).map(({ entry, message }) => ({
    line: entry?.line ?? output.line ?? 1,
    message,
  }));
  return { entries, problems: [...faults, ...broken].map((fault) => ({ path, severity: 'error', ...fault })) };
}

/** Entries need not exist, so only a broken rule stops a save. */
export const checkClasspathText: SaveValidator = async ({ path, text, remote, signal }) => {
  const project = await projectIn(new Sources(remote, signal), posix.dirname(path));
  const { problems } = await errorsIn(path, project.path, async () => text);
  const [first] = problems.sort((a, b) => a.line - b.line);
  if (!first) return undefined;
  return { line: first.line, message: problems.length > 1 ? `${first.message} ${summarize(problems)}` : first.message };
};

/** A broken rule is an error. An entry that can't be used is a warning, as a build may yet make it. */
export async function checkClasspathFile(
  sources: Sources,
  path: string,
  checkSourceAttachments: boolean,
): Promise<LineProblem[]> {
  const [bytes, project] = await Promise.all([sources.bytes(path), projectIn(sources, posix.dirname(path))]);
  const { entries, problems } = await errorsIn(path, project.path, async () => (await decodeSource(bytes)).text);
  for (let start = 0; start < entries.length; start += ENTRIES_AT_ONCE) {
    const checks = entries.slice(start, start + ENTRIES_AT_ONCE).map(async (entry): Promise<LineProblem[]> => {
      const { severity, message } = await validateClasspathEntry(project, entry, checkSourceAttachments);
      return severity === 'ok' ? [] : [{ path, line: entry.line ?? 1, severity: 'warning', message }];
    });
    problems.push(...(await Promise.all(checks)).flat());
  }
  return problems.sort((a, b) => a.line - b.line);
}

export function summarize(problems: readonly LineProblem[]): string {
  const counts = ['error', 'warning'].flatMap((noun) => {
    const count = problems.filter(({ severity }) => severity === noun).length;
    return count === 0 ? [] : `${count} ${noun}${count === 1 ? '' : 's'}`;
  });
  return counts.length === 0 ? 'The classpath is valid.' : `The classpath has ${counts.join(' and ')}.`;
}

export const validateClasspathFile: Action = async ({ selection, remote, problems, ui }) => {
  const found = await ui.progress('Validating the classpath', async ({ signal }) => {
    const all: LineProblem[] = [];
    for (const { connection, path } of selection) {
      const own = await checkClasspathFile(new Sources(await remote(connection), signal), path, true);
      await problems.report(
        `Classpath ${connection}:${posix.dirname(path)}`,
        own.map((problem) => ({ ...problem, connection })),
      );
      all.push(...own);
    }
    return all;
  });
  await ui.message(summarize(found), found.length > 0 ? 'warning' : 'info');
};
