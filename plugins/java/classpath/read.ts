// Eclipse's .classpath file.
import { posix } from 'node:path';
import { quote, refusal } from '../../shared/refusal';
import { partsOf, withSlashes } from '../project/paths';
import { elementsAt, parseXml, type XmlElement } from '../project/xml';
import { type ClasspathEntry, isFolder } from './rules';

export interface Classpath {
  entries: ClasspathEntry[];
  /** Without an entry for it, this is `bin`, as in Eclipse. */
  output: { path: string; line?: number };
  /** Entries that are left out. */
  faults: { line: number; message: string }[];
}

const MOST_ENTRIES = 5000;
const MOST_FOLDERS = 500;
const KINDS = new Map<string, ClasspathEntry['kind']>([
  ['src', 'source'],
  ['lib', 'library'],
  ['prj', 'project'],
  ['var', 'variable'],
  ['con', 'container'],
]);

const patternsIn = (list = ''): string[] =>
  list
    .split('|')
    .map((pattern) => pattern.trim())
    .filter(Boolean);

function resolved(project: string, path: string): string {
  return posix.resolve(project, withSlashes(path.trim()).replaceAll('\\', '/'));
}

function entryOf(element: XmlElement, kind: ClasspathEntry['kind'], path: string, project: string): ClasspathEntry {
  const { output, sourcepath, including, excluding } = element.attributes;
  const isUnbound = kind === 'variable' || kind === 'container';
  return {
    kind: kind === 'source' && path.startsWith('/') && partsOf(path).length === 1 ? 'project' : kind,
    path: isUnbound ? path : resolved(project, path),
    output: output === undefined ? undefined : resolved(project, output),
    sourceAttachment: sourcepath && !isUnbound ? resolved(project, sourcepath) : undefined,
    including: patternsIn(including),
    excluding: patternsIn(excluding),
    optional: elementsAt(element, 'attributes', 'attribute').some(
      ({ attributes }) => attributes.name === 'optional' && attributes.value === 'true',
    ),
    line: element.line,
  };
}

/** `project` is the project's path in the workspace, `/NAME`. Rejects with `invalid` if this is no classpath. */
export async function readClasspath(text: string, project: string): Promise<Classpath> {
  const root = await parseXml(text);
  const refuse = (message: string): Error => Object.assign(refusal('invalid', message), { line: root.line });
  if (root.name !== 'classpath') throw refuse(`Its root element is <${root.name}>, not <classpath>.`);
  if (root.children.length > MOST_ENTRIES)
    throw refuse(`It has more than ${MOST_ENTRIES.toLocaleString('en-US')} entries.`);
  const classpath: Classpath = { entries: [], output: { path: resolved(project, 'bin') }, faults: [] };
  for (const element of elementsAt(root, 'classpathentry')) {
    const { line } = element;
    const [word, path] = [element.attributes.kind?.trim().toLowerCase(), element.attributes.path?.trim()];
    const kind = KINDS.get(word ?? '');
    const fault = (message: string): void => void classpath.faults.push({ line, message });
    if (!kind && word !== 'output') fault(`The kind ${quote(word ?? '')} is none of src, lib, var, con and output.`);
    else if (path === undefined) fault('This entry has no path.');
    else if (kind) classpath.entries.push(entryOf(element, kind, path, project));
    else if (classpath.output.line) fault(`The output folder is already named in line ${classpath.output.line}.`);
    else classpath.output = { path: resolved(project, path), line };
  }
  if (classpath.entries.filter(isFolder).length > MOST_FOLDERS)
    throw refuse(`It has more than ${MOST_FOLDERS} source and library folders.`);
  return classpath;
}
