import type { CliContext, CliResult } from '../../app/api';
import { refusal } from '../shared/refusal';
import { readCatalog } from './catalog';
import { parseFlags, toRequest } from './flags';
import { locatePlace } from './place';
import { plan, publish, summarize } from './publish';

async function listUnits(context: CliContext): Promise<CliResult> {
  const [, location, ...more] = context.args;
  if (!location || more.length > 0) throw refusal('usage', '"p2 ls" takes one repository.');
  const folder = await locatePlace(context, location);
  const { units, problems } = await context.ui.progress('Reading', ({ signal }) => readCatalog(folder, signal));
  for (const problem of problems) await context.ui.message(problem, 'warning');
  const json = units.map(({ id, version, kind, name }) => ({ id, version, kind, name }));
  const lines = json.map((one) => Object.values(one).map((cell = '') => cell.replace(/\p{Cc}/gu, ' ')));
  return { json, text: lines.map((cells) => `${cells.join('\t').trimEnd()}\n`).join('') };
}

export async function p2(context: CliContext): Promise<CliResult> {
  const { args, ui } = context;
  if (args[0] === 'ls') return listUnits(context);
  const flags = parseFlags(args);
  const request = await toRequest(flags, (typed) => locatePlace(context, typed));
  const outcome = await ui.progress('Publishing', async (progress) =>
    publish(await plan(request, progress.signal), progress),
  );
  const warnings = [...flags.warnings, ...outcome.warnings];
  for (const warning of warnings) await ui.message(warning, 'warning');
  return { json: { ...outcome, warnings }, text: `${summarize(outcome)}\n` };
}
