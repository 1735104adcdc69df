// Which entries and output folders may stand together. Paths are those of a workspace: /PROJECT/src.
import { quote } from '../../shared/refusal';
import { error, type Status } from '../names/validate';
import { partsOf, pathBelow } from '../project/paths';
import { isExcluded, type Patterns } from './patterns';

export interface ClasspathEntry extends Patterns {
  kind: 'source' | 'library' | 'project' | 'variable' | 'container';
  path: string;
  /** Of a source folder, in place of the project's. */
  output?: string | null;
  sourceAttachment?: string;
  /** It may be missing. */
  optional?: boolean;
  line?: number;
}

/** Without an `entry`, it is about the project's output folder. */
export interface ClasspathProblem extends Status {
  entry?: ClasspathEntry;
}

interface Output {
  path: string;
  owner?: ClasspathEntry;
}

const isArchive = (path: string): boolean => /\.(jar|zip|jmod)$/i.test(path);
const isSame = (a: string, b: string): boolean => pathBelow(a, b)?.length === 0;
const isInside = (inner: string, outer: string): boolean => (pathBelow(outer, inner)?.length ?? 0) > 0;
export const isFolder = ({ kind, path }: ClasspathEntry): boolean =>
  kind === 'source' || (kind === 'library' && !isArchive(path));
const nounOf = ({ kind }: ClasspathEntry): string => (kind === 'source' ? 'source folder' : 'library');
const named = (entry: ClasspathEntry): string => `${nounOf(entry)} ${quote(entry.path)}`;

/** @deprecated It knows nothing of exclusions. Use `validateClasspath`. */
export function isOverlappingRoots(a: string, b: string): boolean {
  const holds = (outer: string, inner: string): boolean => isInside(inner, outer) && !isArchive(inner);
  return isSame(a, b) || holds(a, b) || holds(b, a);
}

function outputFault(project: string, path: string): string | undefined {
  if (!path.startsWith('/')) return `The output folder ${quote(path)} must be an absolute path.`;
  return pathBelow(project, path) ? undefined : `The output folder ${quote(path)} is outside the project.`;
}

/** A sentence if `path` lies in the entry, and the entry does not exclude it. */
function nesting(what: string, path: string, outer: ClasspathEntry): string | undefined {
  const parts = pathBelow(outer.path, path);
  if (!parts?.length || isExcluded(outer, parts)) return undefined;
  const remedy = outer.kind === 'source' ? ` To allow that, exclude ${quote(`${parts.join('/')}/`)} from it.` : '';
  return `The ${what} is inside the ${named(outer)}.${remedy}`;
}

function* entryProblems(project: string, entries: readonly ClasspathEntry[]): Generator<ClasspathProblem> {
  const seen = new Set<string>();
  const folders = entries.filter(isFolder);
  for (const entry of entries) {
    const key = partsOf(entry.path).join('/');
    if (seen.has(key)) yield { ...error(`${quote(entry.path)} is on the classpath twice.`), entry };
    seen.add(key);
    if (entry.kind === 'project' && isSame(entry.path, project))
      yield { ...error("A project can't have itself on its classpath."), entry };
    if (!isFolder(entry)) continue;
    const outer = folders.find((other) => nesting('', entry.path, other));
    if (outer) yield { ...error(nesting(named(entry), entry.path, outer) ?? ''), entry };
  }
}

function* outputProblems(project: string, entries: ClasspathEntry[], outputs: Output[]): Generator<ClasspathProblem> {
  const sources = entries.filter(({ kind }) => kind === 'source');
  const isUsed = ({ owner }: Output): boolean => owner !== undefined || sources.some(({ output }) => !output);
  for (const output of outputs) {
    const { path, owner } = output;
    const what = `output folder ${quote(path)}`;
    const writers = owner ? [owner] : sources.filter((source) => !source.output);
    const holdsSources = sources.some((source) => isSame(source.path, path));
    const around = isUsed(output) && outputs.find((other) => isUsed(other) && isInside(path, other.path));
    if (around) yield { ...error(`The ${what} is inside the output folder ${quote(around.path)}.`), entry: owner };
    for (const entry of entries) {
      if (isSame(entry.path, path) && (entry.kind === 'library' || writers.some((writer) => writer !== entry)))
        yield { ...error(`The ${what} is also a ${nounOf(entry)}.`), entry: owner };
      const inside = isFolder(entry) && !isSame(entry.path, project) && nesting(what, path, entry);
      if (inside) yield { ...error(inside), entry: owner };
      if (isInside(entry.path, path) && !holdsSources)
        yield { ...error(`The ${named(entry)} is inside the ${what}.`), entry };
    }
  }
}

/** Every problem, each once. Entries need not exist. Variables and containers are unbound here, and so skipped. */
export function validateClasspath(
  project: string,
  entries: readonly ClasspathEntry[],
  output: string | null,
): ClasspathProblem[] {
  const bound = entries.filter(({ kind }) => kind !== 'variable' && kind !== 'container');
  const problems: ClasspathProblem[] = output === null ? [error('The project has no output folder.')] : [];
  const outputs: Output[] = [];
  for (const owner of [undefined, ...bound.filter(({ kind }) => kind === 'source')]) {
    const path = owner ? owner.output : output;
    if (path === null || path === undefined) continue;
    const fault = outputFault(project, path);
    if (fault) problems.push({ ...error(fault), entry: owner });
    else outputs.push({ path, owner });
  }
  const roots = bound.filter(({ kind }) => kind !== 'project');
  const all = [...problems, ...entryProblems(project, bound), ...outputProblems(project, roots, outputs)];
  const seen = new Set<string>();
  return all.filter(({ message }) => !seen.has(message) && seen.add(message));
}
