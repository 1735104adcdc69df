import type { SaveObjection } from '../../app/api/types/saving';
import type { Form, FormValues, Ui } from '../../app/api/types/ui';
import type { EditorResults } from '../../app/contract/editor';
import { describeFormat, ENCODINGS } from '../../app/editor/encodings';
import { describeObjection, type TextFormat } from '../../app/editor/model';
import { quoted } from '../../app/text/printable';
import type { Request } from '../host/client';

/** A form with a second way to answer it, if `other` names one. */
async function ask(ui: Ui, form: Form, other?: string): Promise<{ values: FormValues; isOther: boolean } | undefined> {
  const closing = new AbortController();
  let pressed: FormValues | undefined;
  const run = (values: FormValues): undefined => {
    pressed = values;
    closing.abort();
  };
  const submitted = await ui.form({ ...form, buttons: other ? [{ label: other, run }] : [] }, closing);
  const values = submitted ?? pressed;
  return values && { values, isOther: !submitted };
}

export async function askToSave(ui: Ui, name: string): Promise<EditorResults['askToSave']> {
  const form = { title: `Save ${quoted(name)}?`, message: 'It has changes that are not saved.', submitLabel: 'Save' };
  const answer = await ask(ui, form, "Don't Save");
  return answer && (answer.isOther ? 'discard' : 'save');
}

export function askToSaveAnyway({ client, signal }: Request, name: string, objection: SaveObjection): Promise<boolean> {
  const question = { title: `Save ${quoted(name)} with an Error?`, message: describeObjection(objection) };
  return client.ui.confirm({ ...question, submitLabel: 'Save Anyway', danger: true }, { signal });
}

export async function askForEncoding(
  ui: Ui,
  { encoding, bom, canSave }: TextFormat & { canSave: boolean },
): Promise<EditorResults['askForEncoding']> {
  const names = [...new Set([...Object.keys(ENCODINGS), encoding])];
  const choices = names.map((value) => ({ value, label: describeFormat({ encoding: value, bom: false }) }));
  const marked = names.filter((name) => name.startsWith('utf'));
  const form: Form = {
    title: 'Encoding',
    message: 'Reopen reads the same bytes another way. Save with Encoding converts the file.',
    fields: [
      { id: 'encoding', type: 'choice', label: 'Encoding', value: encoding, choices },
      {
        id: 'bom',
        type: 'checkbox',
        label: 'Save with a byte-order mark',
        value: bom,
        visibleWhen: { field: 'encoding', is: canSave ? marked : [] },
      },
    ],
    submitLabel: 'Reopen',
  };
  const answer = await ask(ui, form, canSave ? 'Save with Encoding' : undefined);
  if (!answer) return undefined;
  const chosen = String(answer.values.encoding);
  const action = answer.isOther ? 'save' : 'reopen';
  return { action, encoding: chosen, bom: marked.includes(chosen) && answer.values.bom === true };
}
