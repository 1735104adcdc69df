import type { CliCommand, CliContext } from '../../app/api';
import { commit } from './output/commit';
import { type Change, isWritten } from './output/plan';
import { generate, type Request } from './run/generate';
import { describeOrigin } from './run/log';
import { locateTarget, variablesIn } from './run/request';
import { counted } from './summary';

async function requestOf({ args: [template = '', model = ''], options, locate }: CliContext): Promise<Request> {
  const { loader, out, var: pairs } = options as { loader?: string; out?: string; var?: string[] };
  const variables = variablesIn(pairs ?? []);
  const target = out === undefined ? undefined : await locateTarget({ locate }, out);
  return { template: await locate(template), model: await locate(model), loader, out: target, variables };
}

function logOf(changes: Change[], isDryRun: boolean): string[] {
  return changes
    .filter(isWritten)
    .flatMap(({ origin, path }) => [
      ...(origin.markup ? [describeOrigin(origin)] : []),
      `${origin.markup && '    '}${isDryRun ? 'Would write' : 'Writing'} file: ${path.replace(/\p{Cc}/gu, '?')}`,
    ]);
}

export const generateCommand: CliCommand = async (context) => {
  const isDryRun = context.options.dryRun === true;
  const request = await requestOf(context);
  const { log, plan, text } = await context.ui.progress('Generating', async ({ signal }) => {
    const generation = await generate(request, context, signal);
    if (generation.plan && !isDryRun) await commit(generation.plan, generation.log, signal);
    return generation;
  });
  const { errors, problems } = log;
  await context.problems.report('Generate', problems);
  const changes = plan?.changes ?? [];
  const lines = [
    ...logOf(changes, isDryRun),
    errors > 0 ? `Failed with ${counted(errors, 'error')}` : 'Successful Execution',
  ];
  const files = changes.map(({ path, status }) => ({ path, status }));
  // A lone template's own text is all that standard output has.
  if (text !== undefined && changes.some(isWritten))
    await context.ui.message(logOf(changes, isDryRun).join('\n'), 'warning');
  return {
    text: text ?? (plan ? `${lines.join('\n')}\n` : ''),
    json: { status: errors > 0 ? 'failed' : 'successful', text, files, problems },
    status: errors > 0 ? 1 : 0,
  };
};
