// `yonder java …`
import { posix } from 'node:path';
import type { CliCommand, CliContext, CliResult } from '../../app/api';
import { quote, refusal } from '../shared/refusal';
import { planAnnotation } from './annotation/plan';
import { RETENTIONS, TARGETS, TARGETS_SINCE_8 } from './annotation/source';
import { checkClasspathFile, summarize } from './classpath/check';
import { listIn } from './field/accessors';
import { planField } from './field/plan';
import { type Accessor, MODIFIERS } from './field/source';
import { type Level, NEWEST, parseLevel } from './names/levels';
import { NAME_KINDS, validateName, worst } from './names/validate';
import { placeOf } from './project/place';
import { Sources } from './project/sources';
import { ACCESS, type Access, carryOut, outcomeOf, type Planner } from './wizards/plan';

type Options = CliContext['options'];

const textOf = (options: Options, key: string): string | undefined =>
  typeof options[key] === 'string' ? options[key] : undefined;

const listOf = (options: Options, key: string): string[] => listIn([options[key] ?? []].flat().join());

function oneOf<T extends string>(what: string, known: readonly T[], typed: string): T {
  const plain = (word: string): string => word.trim().toLowerCase().replace(/[-_]/g, '');
  const found = known.find((word) => plain(word) === plain(typed));
  if (found) return found;
  throw refusal('usage', `${what} must be one of ${known.join(', ')}, not ${quote(typed)}.`);
}

function accessOf(options: Options, key: string): Access | undefined {
  const typed = textOf(options, key);
  const access = typed === undefined ? typed : oneOf('An access', [...ACCESS, 'none'] as const, typed);
  return access === 'none' ? 'package' : access;
}

function levelOf(options: Options, key: string): Level | undefined {
  const typed = textOf(options, key);
  const level = parseLevel(typed);
  if (typed === undefined || level) return level;
  throw refusal('usage', `--${key} must be a Java release, such as 1.4, 8 or 21, not ${quote(typed)}.`);
}

async function locate(context: CliContext, location = ''): Promise<{ sources: Sources; path: string }> {
  const remote = await context.locate(location);
  return { sources: new Sources(remote, context.signal), path: remote.path };
}

async function finish({ options, signal, ui }: CliContext, sources: Sources, planner: Planner): Promise<CliResult> {
  const { path, line, isNew, source, warnings } = options.dryRun
    ? outcomeOf(await planner(sources))
    : await carryOut(sources, planner, signal);
  for (const message of warnings) await ui.message(message, 'warning');
  const text = options.dryRun ? source : `${isNew ? 'Created' : 'Changed'} ${path}.\n`;
  return { json: { path, line, created: isNew, written: !options.dryRun, source, warnings }, text };
}

export const checkCommand: CliCommand = async (context) => {
  const { args, options } = context;
  const kind = oneOf('KIND', NAME_KINDS, args[0] ?? '');
  const [given, compliance, location] = [
    levelOf(options, 'source'),
    levelOf(options, 'compliance'),
    textOf(options, 'project'),
  ];
  if (given && compliance && given > compliance) throw refusal('usage', "--source can't be newer than --compliance.");
  const project = location === undefined ? undefined : await locate(context, location);
  if (project && !(await project.sources.stat(project.path)))
    throw refusal('not-found', `${project.path} does not exist.`);
  const rules = await project?.sources.rulesAt(project.path);
  const status = validateName(kind, args[1], {
    source: given ?? compliance ?? rules?.source ?? NEWEST,
    compliance,
    windows: options.windows === true || (rules?.windows ?? process.platform === 'win32'),
    extensions: listOf(options, 'extension').map((extension) => extension.replace(/^\./, '')),
  });
  return { json: status, text: status.severity === 'ok' ? 'ok\n' : `${status.severity}: ${status.message}\n` };
};

export const annotationCommand: CliCommand = async (context) => {
  const { args, options } = context;
  const typedRetention = textOf(options, 'retention');
  const retention = typedRetention === undefined ? undefined : oneOf('--retention', RETENTIONS, typedRetention);
  const targets = listOf(options, 'target').map((target) => oneOf('--target', TARGETS, target));
  const access = accessOf(options, 'access') ?? 'public';
  const [packageName, enclosingType] = [textOf(options, 'package'), textOf(options, 'enclosingType')];
  if (packageName !== undefined && enclosingType !== undefined)
    throw refusal('usage', 'Give --package or --enclosing-type, not both.');
  const { sources, path } = await locate(context, args[0]);
  const place = await placeOf(sources, path);
  const tooNew = targets.find((target) => TARGETS_SINCE_8.includes(target));
  if (tooNew && (await sources.rulesAt(place.sourceFolder)).source < 8)
    throw refusal('invalid', `The target ${tooNew} needs Java 8 or later.`);
  return finish(context, sources, (current) =>
    planAnnotation(current, {
      ...place,
      packageName: packageName ?? place.packageName,
      enclosingType: enclosingType ?? (packageName === undefined ? place.typeName : undefined),
      name: args[1] ?? '',
      access,
      retention,
      targets,
      isStatic: options.static === true,
      documented: options.documented === true,
      inherited: options.inherited === true,
      comments: options.comments === true,
    }),
  );
};

function accessorOf(options: Options, id: string): Accessor | undefined {
  const [access, see] = [accessOf(options, `${id}Access`), options[`${id}See`] === true];
  return options[id] || access || see ? { access: access ?? 'public', see } : undefined;
}

export const fieldCommand: CliCommand = async (context) => {
  const { args, options } = context;
  const text = (key: string): string | undefined => textOf(options, key);
  const type = text('type');
  if (type === undefined) throw refusal('usage', "Give the field's type with --type.");
  const field = {
    type,
    name: args[1] ?? '',
    dimensions: text('dimensions') ?? (options.array ? '1' : undefined),
    initialValue: text('value'),
    access: accessOf(options, 'access'),
    modifiers: MODIFIERS.filter((modifier) => options[modifier]),
    comment: text('comment'),
    getter: accessorOf(options, 'getter'),
    setter: accessorOf(options, 'setter'),
    parameter: text('parameter'),
    removePrefixes: listOf(options, 'removePrefix'),
    removeSuffixes: listOf(options, 'removeSuffix'),
    argumentPrefix: text('argumentPrefix'),
    argumentSuffix: text('argumentSuffix'),
  };
  const { sources, path } = await locate(context, args[0]);
  const place = await placeOf(sources, path);
  const enclosingType = text('enclosingType') ?? place.typeName;
  if (enclosingType === undefined && place.file) throw refusal('invalid', `${path} declares no type.`);
  if (enclosingType === undefined) throw refusal('usage', 'Give a .java file, or a folder with --enclosing-type.');
  return finish(context, sources, (current) => planField(current, { ...place, ...field, enclosingType }));
};

export const classpathCommand: CliCommand = async (context) => {
  const { sources, path } = await locate(context, context.args[0]);
  const file = (await sources.stat(path))?.type === 'folder' ? posix.join(path, '.classpath') : path;
  const problems = await checkClasspathFile(sources, file, context.options.sourceAttachments === true);
  const { severity, message } = worst(problems) ?? { severity: 'ok', message: summarize(problems) };
  const lines = problems.map((problem) => `${problem.path}:${problem.line}: ${problem.severity}: ${problem.message}`);
  return {
    json: { severity, message, problems },
    text: `${[...lines, summarize(problems)].join('\n')}\n`,
    status: severity === 'error' ? 1 : 0,
  };
};
