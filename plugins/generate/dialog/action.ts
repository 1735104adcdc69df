// Generate… in the window.
import type { ActionContext } from '../../../app/api';
import { refusal, unless } from '../../shared/refusal';
import { commit } from '../output/commit';
import { isWritten, type Plan } from '../output/plan';
import { type Generation, generate } from '../run/generate';
import type { Log } from '../run/log';
import { accountOf, counted, tally } from '../summary';
import { fieldsFor, remember, requestOf, validate } from './inputs';
import { describeProblem, reviewForm } from './review';

export async function write({ ui, problems, reveal }: ActionContext, plan: Plan, log: Log): Promise<void> {
  const total = plan.changes.filter(isWritten).length;
  const known = log.problems.length;
  let written = 0;
  let writing: Promise<void> | undefined;
  await ui
    .progress('Writing generated files', ({ signal, report }) => {
      writing = commit(plan, log, signal, ({ name }) => report({ message: name, fraction: ++written / total }));
      return writing;
    })
    .catch(unless('cancelled'));
  // A cancelled progress returns before its task has ended.
  await writing;
  const { located, path } = plan.target;
  const where = `${located.connection.name}:${path}`;
  await problems.report('Generate', log.problems);
  const failure = log.problems[known];
  if (failure || written < total) {
    const outcome = `Wrote ${written} of ${counted(total, 'file')} to ${where}. ${failure?.message ?? 'Cancelled.'}`;
    await ui.showText('Generated Files', accountOf(plan.changes));
    return ui.message(outcome, failure ? 'error' : 'warning');
  }
  await reveal({ connection: located.connection.name, path });
  await ui.message(`Wrote ${counted(written, 'file')} to ${where}.`);
}

export async function generateSelection(context: ActionContext): Promise<void> {
  const { ui, selection } = context;
  if (!selection[0]) throw refusal('invalid', 'Select a model, a template or a transformation folder.');
  const selected = { ...(await context.remote(selection[0].connection)), path: selection[0].path };
  let generation: Generation | undefined;
  const values = await ui.form({
    title: 'Generate',
    fields: await fieldsFor(context, selected),
    submitLabel: 'Preview',
    validate,
    async submit(typed, { signal }) {
      generation = await generate(await requestOf(context, typed, signal), context, signal);
    },
  });
  if (!values || !generation) return;
  await remember(context, selected, values);

  const { log, plan } = generation;
  await context.problems.report('Generate', log.problems);
  if (plan && (plan.changes.some(isWritten) || (plan.folders.length > 0 && log.errors === 0))) {
    if (await ui.form(reviewForm(plan, log))) await write(context, plan, log);
    return;
  }
  const error = log.problems.find(({ severity }) => severity === 'error');
  if (error) throw refusal('invalid', `Nothing was written. ${describeProblem(error)}`);
  await ui.message(`Nothing to write: ${tally(plan?.changes ?? []) || 'the templates make no files'}.`);
}
