import { posix } from 'node:path';
import { quote } from '../../shared/refusal';
import { describeLevel } from '../names/levels';
import { decodeEscapes, error, type NameRules, OK, type Status, segmentsOf, validateName } from '../names/validate';
import type { Sources } from '../project/sources';
import type { FoundType } from '../project/types';
import { decodeSource } from '../source/encoding';
import { Importer } from '../source/imports';
import { isInterface, type Outline, type TypeOutline, withOuterTypes } from '../source/outline';
import { lineAt } from '../source/syntax';
import {
  type Change,
  changeOf,
  type Finding,
  findEnclosing,
  hasError,
  importBlocks,
  type Plan,
  refusesStatic,
} from '../wizards/plan';
import { type Annotation, annotationSource, TARGETS_SINCE_8 } from './source';

export interface AnnotationOptions extends Annotation {
  sourceFolder: string;
  packageName: string;
  /** With it, `packageName` is not used. */
  enclosingType?: string;
  /** The selected file, where the enclosing type is looked for first. */
  file?: string;
}

async function folderStatus(sources: Sources, path: string, level: number): Promise<Status> {
  if (path === '') return error('Source folder is empty.');
  if (!path.startsWith('/')) return error('The source folder must be an absolute path.');
  const entry = await sources.stat(path);
  if (entry?.type !== 'folder')
    return error(`The source folder ${quote(path)} ${entry ? 'is a file' : 'does not exist'}.`);
  if (entry.virtual) return error('The source folder is in an archive, and can only be read.');
  return level < 5 ? error(`Annotations need Java 5, and this project is on ${describeLevel(level)}.`) : OK;
}

async function packageStatus(
  sources: Sources,
  { sourceFolder, packageName }: AnnotationOptions,
  rules: NameRules,
): Promise<Status> {
  const status = packageName === '' ? OK : validateName('package', packageName, rules);
  if (status.severity === 'error') return status;
  let path = sourceFolder;
  for (const segment of segmentsOf(packageName)) {
    const [folder, entries] = [path, await sources.list(path)];
    path = posix.join(folder, segment);
    const entry = entries.find(({ name }) => name === segment);
    if (entry?.type === 'file') return error(`${quote(path)} is a file.`);
    if (folder !== sourceFolder && entries.some(({ name }) => name === `${segment}.java`))
      return error(`${segment} is a type, so it can't also be a package.`);
    if (!entry) break;
  }
  return status;
}

function nameStatus(name: string, rules: NameRules): Status {
  return name.includes('.') ? error("A type name can't have a dot in it here.") : validateName('type', name, rules);
}

async function clashInPackage(sources: Sources, folder: string, name: string, isDefault: boolean): Promise<Status> {
  const entries = await sources.list(folder);
  const file = entries.find((entry) => entry.name.toLowerCase() === `${name}.java`.toLowerCase());
  if (file)
    return error(
      file.name === `${name}.java`
        ? `The type ${name} already exists.`
        : `${file.name} exists, and differs only in case.`,
    );
  const isPackage = !isDefault && entries.some((entry) => entry.name === name && entry.type === 'folder');
  return isPackage ? error(`${name} is a package, so it can't also be a type.`) : OK;
}

function clashInType({ file, type }: FoundType, name: string): Status {
  if (withOuterTypes(type).some((outer) => outer.name === name))
    return error(`${name} is the name of a type around it.`);
  if (type.types.some((member) => member.name === name)) return error(`${type.name} already has a type ${name}.`);
  return file.outline.words.has(name)
    ? { severity: 'warning', message: `This file already uses the name ${name}, which the annotation may hide.` }
    : OK;
}

function modifierStatus({ access, isStatic, enclosingType }: AnnotationOptions, type?: TypeOutline): Status {
  const restricted = access === 'private' || access === 'protected' ? access : undefined;
  if (enclosingType === undefined && (restricted || isStatic))
    return error(`A ${restricted ?? 'static'} annotation needs an enclosing type.`);
  return restricted && type && isInterface(type) ? error(`A member of an interface can't be ${restricted}.`) : OK;
}

async function newFile(
  folder: string,
  packageName: string,
  annotation: Annotation,
  encoding?: string,
): Promise<Change> {
  const outline: Outline = { packageName, imports: [], types: [], words: new Set() };
  const importer = new Importer(outline, [], annotation.name);
  const declaration = annotationSource(annotation, importer);
  const header = [...(packageName ? [`package ${packageName};`] : []), ...importBlocks({ imports: importer.blocks })];
  const source = `${[...header, declaration].join('\n\n')}\n`;
  const empty = await decodeSource(new Uint8Array(), encoding);
  return {
    path: posix.join(folder, `${annotation.name}.java`),
    isNew: true,
    source,
    render: () => ({ bytes: empty.encode(empty.escape(source)), line: lineAt(source, source.length) - 2 }),
  };
}

/** Targets that the project's Java does not have are left out. */
export async function planAnnotation(sources: Sources, options: AnnotationOptions): Promise<Plan> {
  const { sourceFolder, enclosingType } = options;
  const rules = await sources.rulesAt(sourceFolder);
  const tooNew = rules.source < 8 ? TARGETS_SINCE_8 : [];
  const findings: Finding[] = [];
  const note = (field: string, status: Status = OK): void => void findings.push({ field, ...status });

  note('sourceFolder', await folderStatus(sources, sourceFolder, rules.source));
  let found: FoundType | undefined;
  if (!hasError(findings) && enclosingType === undefined) note('package', await packageStatus(sources, options, rules));
  if (!hasError(findings) && enclosingType !== undefined) {
    const result = await findEnclosing(sources, options, enclosingType);
    found = 'type' in result ? result : undefined;
    note('enclosingType', 'type' in result ? refusesStatic(result.type, rules.source) : result);
  }
  const name = decodeEscapes(options.name);
  const segments = segmentsOf(options.packageName);
  const folder = found ? posix.dirname(found.file.path) : posix.join(sourceFolder, ...segments);
  note('name', nameStatus(options.name, { ...rules, windows: rules.windows && !found }));
  if (!hasError(findings))
    note('name', found ? clashInType(found, name) : await clashInPackage(sources, folder, name, segments.length === 0));
  note('access', modifierStatus(options, found?.type));

  const isOpen = enclosingType === undefined || (found && isInterface(found.type));
  const disabled = [
    ...tooNew.map((target) => `targets.${target}`),
    ...(isOpen ? ['access.private', 'access.protected'] : []),
  ];
  if (hasError(findings)) return { findings, disabled };
  const annotation = { ...options, name, targets: options.targets?.filter((target) => !tooNew.includes(target)) };
  if (!found) {
    const { encoding } = await sources.projectAt(sourceFolder);
    return { findings, disabled, change: await newFile(folder, segments.join('.'), annotation, encoding) };
  }
  const importer = new Importer(found.file.outline, await sources.typeNamesIn(folder), name);
  // It is static anyway, and in an inner class javac 17 refuses the word.
  const isStatic = annotation.isStatic && !found.type.isInner;
  const members = [annotationSource({ ...annotation, isStatic }, importer)];
  return { findings, disabled, change: changeOf(found, { members, imports: importer.blocks }) };
}
