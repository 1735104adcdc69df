// One run, from its inputs to a plan. Nothing is written here.
import { posix } from 'node:path';
import type { PluginContext } from '../../../app/api';
import { codeOf, unless } from '../../shared/refusal';
import { endsTheRun, TagError } from '../errors';
import { gatherToolkit } from '../extensions/toolkit';
import { Folder, type Located } from '../folder';
import { loadModel } from '../model/loaders';
import { makePlan, type Plan } from '../output/plan';
import { findProject, resourceVariables } from '../output/project';
import { Workspace } from '../output/workspace';
import { ITERATE_SETS_CONTEXT } from '../tags/control';
import type { Value } from '../xpath/values';
import { Budget } from './budget';
import type { RunContext } from './context';
import { Log } from './log';
import { type Rendered, render, renderSheet } from './tag';
import { Transformation } from './transformation';

export interface Request {
  /** A template, or a transformation's folder. */
  template: Located;
  model: Located;
  loader?: string;
  /** The target folder. For a template that makes no files, it may be the file that takes its text. */
  out?: Located;
  variables?: Record<string, string>;
}

export interface Generation {
  log: Log;
  /** Missing if the run could not start or met a limit. */
  plan?: Plan;
  /** Of a lone template, if it goes into no file. */
  text?: string;
}

/** `nginx.conf.jet` makes `nginx.conf`, and `report.jet` makes `report.txt`. */
function outputNameOf(template: string): string {
  const name = template.replace(/\.(jet2?)$/i, '');
  return name !== template && (name.includes('.') || /^[A-Z]\w*file$/.test(name)) ? name : `${name}.txt`;
}

async function planLone(
  { template, out }: Request & { out: Located },
  { text, sheet }: Rendered,
  context: RunContext,
): Promise<Plan> {
  const { signal } = context.budget;
  const entry = await out.files.stat(out.path, { signal }).catch(unless('not-found'));
  const isFolder = entry?.type === 'folder' || out.path.endsWith('/');
  const target = new Folder(
    { ...out, path: posix.resolve(out.path, isFolder ? '.' : '..') },
    'the target folder',
    signal,
  );
  const name = posix.basename(template.path);
  const path = isFolder ? outputNameOf(name) : posix.basename(out.path);
  if (!isFolder) target.trust(path);
  const origin = {
    connection: template.connection.name,
    path: template.path,
    line: 1,
    column: 1,
    template: name,
    markup: '',
  };
  return makePlan(target, [{ path, origin, replaces: true, content: text, sheet }], new Map(), context.log);
}

async function prepare(
  request: Request,
  plugin: Pick<PluginContext, 'extensions'>,
  log: Log,
  signal: AbortSignal,
): Promise<[Transformation, RunContext]> {
  const { model, out } = request;
  const toolkit = await gatherToolkit(plugin, (message) => log.add('warning', message, placeOf(request.template)));
  const [transformation, { project, target }] = await Promise.all([
    Transformation.open(request.template, { libraries: toolkit.libraries, log, signal }),
    findProject(model, out && { ...out, path: posix.resolve(out.path) }, signal),
  ]);
  const { modelLoader, modelExtension, imports } = transformation.descriptor;
  const source = await loadModel(
    toolkit.loaders,
    {
      folder: new Folder({ ...model, path: '/' }, 'the host', signal),
      path: model.path.slice(1),
      warn: (message, place = placeOf(model)) => log.add('warning', message, place),
    },
    { loader: request.loader ?? modelLoader, type: modelExtension },
  );
  const variables = new Map<string, Value>([
    ...resourceVariables(model, project),
    ...Object.entries(request.variables ?? {}),
  ]);
  if (!imports) variables.set(ITERATE_SETS_CONTEXT, true);
  const workspace = new Workspace(target, project, log, signal);
  return [transformation, { ...toolkit, source, variables, workspace, log, budget: new Budget(signal) }];
}

function placeOf({ connection, path }: Located): { connection: string; path: string } {
  return { connection: connection.name, path };
}

/** It rejects if it is cancelled, or if an input can't be read. What is wrong at a place in a file is in the log. */
export async function generate(
  request: Request,
  plugin: Pick<PluginContext, 'extensions'>,
  signal: AbortSignal,
): Promise<Generation> {
  const log = new Log();
  let hasStarted = false;
  try {
    const [transformation, context] = await prepare(request, plugin, log, signal);
    const nodes = await transformation.template(transformation.descriptor.startTemplate);
    hasStarted = true;
    const rendered = await renderSheet(context, (sheet, out) =>
      render(nodes, { context, transformation, sheet, out, depth: 1 }),
    );
    const { target, files, folders } = context.workspace;
    if (transformation.isLone && request.out && files.size + folders.size === 0) {
      return { log, plan: await planLone({ ...request, out: request.out }, rendered, context) };
    }
    const plan = await makePlan(target, [...files.values()], folders, log);
    return { log, plan, text: transformation.isLone ? rendered.text : undefined };
  } catch (error) {
    const isOfRun = error instanceof TagError || (hasStarted && endsTheRun(error));
    if (!isOfRun || codeOf(error) === 'cancelled') throw error;
    log.fail(error, placeOf(request.template));
    return { log };
  }
}
