import type { CliCommand, CliContext } from '../../app/api';
import { refusal } from '../shared/refusal';
import { commit } from './output/commit';
import { type Change, isWritten } from './output/plan';
import { generate, type Request } from './run/generate';
import { describeOrigin } from './run/log';
import { locateTarget, variablesIn } from './run/request';
import { accountOf, counted, shownPath, unwrittenLines } from './summary';

async function requestOf({ args: [template = '', model = ''], options, locate }: CliContext): Promise<Request> {
  const { loader, out, var: pairs } = options as { loader?: string; out?: string; var?: string[] };
  const variables = variablesIn(pairs ?? []);
  const target = out === undefined ? undefined : await locateTarget({ locate }, out);
  return { template: await locate(template), model: await locate(model), loader, out: target, variables };
}

function logOf(changes: Change[], isDryRun: boolean): string[] {
  const written = changes.filter(isWritten).flatMap((change) => {
    const line = `${isDryRun ? 'Would write' : 'Writing'} file: ${shownPath(change)}`;
    return change.origin.markup ? [describeOrigin(change.origin), `    ${line}`] : line;
  });
  return [...written, ...unwrittenLines(changes)];
}

export const generateCommand: CliCommand = async (context) => {
  const isDryRun = context.options.dryRun === true;
  const request = await requestOf(context);
  const { log, plan, text } = await context.ui.progress('Generating', async ({ signal }) => {
    const generation = await generate(request, context, signal);
    if (!generation.plan || isDryRun) return generation;
    await commit(generation.plan, generation.log, signal);
    if (!signal.aborted) return generation;
    // The result of a cancelled command is not printed.
    await context.ui.message(accountOf(generation.plan.changes), 'warning');
    throw refusal('cancelled', 'Cancelled.');
  });
  const { errors, problems } = log;
  await context.problems.report('Generate', problems);
  const changes = plan?.changes ?? [];
  const told = logOf(changes, isDryRun);
  const lines = [...told, errors > 0 ? `Failed with ${counted(errors, 'error')}` : 'Successful Execution'];
  const files = changes.map(({ path, status }) => ({ path, status }));
  // A lone template's own text is all that standard output has.
  if (text !== undefined && told.length > 0) await context.ui.message(told.join('\n'), 'warning');
  return {
    text: text ?? (plan ? `${lines.join('\n')}\n` : ''),
    json: { status: errors > 0 ? 'failed' : 'successful', text, files, problems },
    status: errors > 0 ? 1 : 0,
  };
};
