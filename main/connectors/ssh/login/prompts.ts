import type { Form, TextField } from '../../../../app/api/types/ui';
import { cancelled } from '../../../../app/errors';
import { printable, printableLines } from '../../../../app/text/printable';
import type { Attempt } from '../attempt';
import type { Challenge } from './user-auth';

const MAX_SERVER_TEXT = 4000;

/** The values of the fields, in order. Cancel rejects. */
async function ask({ name, ui, signal }: Attempt, lines: string[], fields: TextField[]): Promise<string[]> {
  const message = lines.filter(Boolean).join('\n');
  const form: Form = { title: `Log in to ${name}`, message, fields, submitLabel: 'Log In' };
  const values = await ui.form(form, { signal });
  if (!values) throw cancelled();
  return fields.map(({ id }) => String(values[id] ?? ''));
}

async function askSecret(attempt: Attempt, label: string, subject: string, refusal: string): Promise<string> {
  const id = label.toLowerCase();
  const [secret = ''] = await ask(
    attempt,
    [refusal, `Enter the ${id} of ${subject}.`],
    [{ id, label, type: 'password' }],
  );
  return secret;
}

export function askPassword(attempt: Attempt, account: string, again: boolean): Promise<string> {
  return askSecret(attempt, 'Password', account, again ? 'The last password was refused.' : '');
}

export function askPassphrase(attempt: Attempt, path: string, again: boolean): Promise<string> {
  return askSecret(attempt, 'Passphrase', `the key ${printable(path)}`, again ? 'The last passphrase was wrong.' : '');
}

export function labelOf(prompt: string): string {
  return printable(prompt.slice(-200).trim().split('\n').at(-1)?.replace(/\s?:$/, '') || 'Answer');
}

/** `notices` are what the server said in earlier rounds that asked nothing. */
export function askChallenge(
  attempt: Attempt,
  account: string,
  { text, prompts }: Challenge,
  { notices, again }: { notices: string[]; again: boolean },
): Promise<string[]> {
  const leadIns = prompts.map(({ prompt }) => prompt.trim().split('\n').slice(0, -1).join('\n'));
  const said = [...notices, text, ...leadIns].filter(Boolean).join('\n').slice(-MAX_SERVER_TEXT);
  const lines = [again ? 'The last answer was refused.' : '', `The server of ${account} asks:`, printableLines(said)];
  const fields = prompts.map(
    ({ prompt, echo }, index): TextField => ({
      id: `answer${index}`,
      label: labelOf(prompt),
      type: echo ? 'text' : 'password',
    }),
  );
  return ask(attempt, lines, fields);
}
