import { posix } from 'node:path';
import { refusal, unless } from '../../shared/refusal';
import { segmentsOf } from '../names/validate';
import { ancestorsOf, partsOf, pathBelow } from './paths';
import { sourceFolderOf } from './project';
import type { SourceFile, Sources } from './sources';

/** What a selected file or folder means to Java. */
export interface Place {
  sourceFolder: string;
  packageName: string;
  /** Of a file: its path, and the qualified name of its primary type. */
  file?: string;
  typeName?: string;
}

/** The folder that a file's own package declaration leads up to. */
function rootByPackage({ path, outline }: SourceFile): string | undefined {
  const [segments, parts] = [segmentsOf(outline.packageName), partsOf(posix.dirname(path))];
  const depth = parts.length - segments.length;
  return depth >= 0 && parts.slice(depth).join('.') === outline.packageName
    ? `/${parts.slice(0, depth).join('/')}`
    : undefined;
}

/** Goes by the project, then by the files that are there, and at last by the names of the folders. */
async function sourceFolderAt(sources: Sources, folder: string, selected?: SourceFile): Promise<string> {
  const project = await sources.projectAt(folder);
  const declared = sourceFolderOf(project, folder);
  if (declared) return declared.path;
  const [first] = await sources.typeNamesIn(folder);
  const sample =
    selected ?? (first && (await sources.file(posix.join(folder, `${first}.java`)).catch(unless('invalid'))));
  if (sample) return rootByPackage(sample) ?? folder;
  for (const { path } of project.sourceFolders) if (pathBelow(folder, path) && (await sources.stat(path))) return path;
  const byName = ancestorsOf(folder).find((path) => /\/(java|src)$/.test(path));
  const isPackage = byName && pathBelow(byName, folder)?.every((part) => /^[\p{L}_][\p{L}\d_]*$/u.test(part));
  return isPackage ? byName : folder;
}

export async function placeOf(sources: Sources, path: string): Promise<Place> {
  const entry = await sources.stat(path);
  if (!entry) throw refusal('not-found', `${path} does not exist.`);
  const isFile = entry.type === 'file';
  if (isFile && !/\.java$/i.test(path)) throw refusal('invalid', `${path} is neither a folder nor a .java file.`);
  const folder = isFile ? posix.dirname(path) : path;
  const file = isFile ? await sources.file(path).catch(unless('invalid')) : undefined;
  const sourceFolder = await sourceFolderAt(sources, folder, file);
  const packageName = pathBelow(sourceFolder, folder)?.join('.') ?? '';
  if (!isFile) return { sourceFolder, packageName };
  const stem = posix.basename(path).slice(0, -'.java'.length);
  const types = file?.outline.types ?? [];
  const primary = types.find(({ name }) => name === stem) ?? types[0];
  const typeName = file ? primary?.qualifiedName : [...segmentsOf(packageName), stem].join('.');
  return { sourceFolder, packageName, file: path, typeName };
}
