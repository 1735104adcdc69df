import type { ActionContext, Choice, Form, FormValues } from '../../../app/api';
import { refusal } from '../../shared/refusal';
import { type Place, placeOf } from '../project/place';
import { Sources } from '../project/sources';
import { ACCESS, type Access, carryOut, feedbackOf, type Outcome, type Plan, previewOf } from './plan';

export interface Wizard {
  form: Form;
  plan(sources: Sources, values: FormValues): Promise<Plan>;
}

export const when = (field: string, is = true): { field: string; is: boolean[] } => ({ field, is: [is] });

export function accessChoices(mnemonics = ''): Choice[] {
  return ACCESS.map((value, index) => ({ value, label: value, mnemonic: mnemonics[index] }));
}

export const accessIn = (values: FormValues, id: string): Access =>
  ACCESS.find((one) => one === values[id]) ?? 'public';

/** Not trimmed, as a blank at the end of a name is an error. */
export const typedIn = (values: FormValues, id: string): string => String(values[id] ?? '');

/** Shows the wizard for the selection, and then what it wrote. Resolves to its values, unless it is cancelled. */
export async function runWizard(
  context: ActionContext,
  create: (sources: Sources, place: Place) => Promise<Wizard>,
): Promise<FormValues | undefined> {
  const [selected] = context.selection;
  if (!selected) throw refusal('invalid', 'Select a source folder, a package or a .java file.');
  const sources = new Sources(await context.remote(selected.connection), context.signal);
  const { form, plan } = await create(sources, await placeOf(sources, selected.path));
  let outcome: Outcome | undefined;
  const values = await context.ui.form({
    ...form,
    submitLabel: 'Finish',
    validate: async (typed) => feedbackOf(await plan(sources, typed)),
    preview: async (typed) => previewOf(await plan(sources, typed)),
    async submit(typed, { signal }) {
      outcome = await carryOut(sources, (current) => plan(current, typed), signal);
    },
  });
  if (!outcome) return undefined;
  if (outcome.isNew) await context.reveal({ path: outcome.path });
  await context.open({ path: outcome.path, line: outcome.line });
  return values;
}
