import type { CheckboxField, Field, FormValues, TextField } from '../../../../app/api/types/ui';
import { cancelled } from '../../../../app/errors';
import { printable, printableLines } from '../../../../app/text/printable';
import type { Answers, Secret } from '../answers';
import type { Attempt } from '../attempt';
import type { HostSettings } from '../config/host-settings';
import type { Challenge } from './user-auth';

const MAX_SERVER_TEXT = 4000;

/** Cancel rejects. */
async function ask({ name, ui, signal }: Attempt, lines: string[], fields: Field[]): Promise<FormValues> {
  const message = lines.filter(Boolean).join('\n');
  const values = await ui.form({ title: `Log in to ${name}`, message, fields, submitLabel: 'Log In' }, { signal });
  if (!values) throw cancelled();
  return values;
}

export function rememberField({ hasStore }: Answers): CheckboxField {
  const hint = hasStore
    ? "It is kept in the system's key store."
    : 'This system has no key store, so it is kept in memory until Yonder quits.';
  return { id: 'remember', label: 'Remember', type: 'checkbox', value: false, hint };
}

async function recallOrAsk(attempt: Attempt, key: string, label: string, lines: string[]): Promise<Secret> {
  const { answers } = attempt;
  const recalled = await answers.recall(key);
  if (recalled) return recalled;
  const id = label.toLowerCase();
  const values = await ask(attempt, lines, [{ id, label, type: 'password' }, rememberField(answers)]);
  return { key, text: String(values[id] ?? ''), remember: values.remember === true };
}

function serverText(parts: string[]): string {
  return printableLines(parts.filter(Boolean).join('\n').slice(-MAX_SERVER_TEXT));
}

export type Account = Pick<HostSettings, 'alias' | 'user' | 'hostName' | 'port'>;

export function accountName({ user, hostName }: Account): string {
  return printable(`${user}@${hostName}`);
}

/** The alias is part of it, as one private address may be different hosts behind different jump hosts. */
export function passwordKey({ alias, user, hostName, port }: Account): string {
  return `password of ${user}@${hostName}:${port} (${alias})`;
}

interface Context {
  /** The last answer was refused. */
  again: boolean;
  /** What the server has said besides its prompt. */
  notices?: string[];
}

/** The caller tells `attempt.answers` whether it was accepted. */
export function obtainPassword(attempt: Attempt, account: Account, { again, notices = [] }: Context): Promise<Secret> {
  return recallOrAsk(attempt, passwordKey(account), 'Password', [
    again ? 'The last password was refused.' : '',
    `Enter the password of ${accountName(account)}.`,
    serverText(notices),
  ]);
}

/** The caller tells `attempt.answers` whether it was right. */
export function obtainPassphrase(attempt: Attempt, path: string, { again }: Context): Promise<Secret> {
  return recallOrAsk(attempt, `passphrase of ${path}`, 'Passphrase', [
    again ? 'The last passphrase was wrong.' : '',
    `Enter the passphrase of the key ${printable(path)}.`,
  ]);
}

export function labelOf(prompt: string): string {
  return printable(prompt.slice(-200).trim().split('\n').at(-1)?.replace(/\s?:$/, '') || 'Answer');
}

/** Only the account's own password: a one-time or a new one must never be filled in. */
export function isPasswordPrompt(prompt: string): boolean {
  return /^((\S+'s|ldap|unix|login|kerberos|domain) )?password( for \S+)?$/i.test(labelOf(prompt));
}

/** The answers, in order. They are never kept. `asker` begins a sentence. */
export async function askChallenge(
  attempt: Attempt,
  asker: string,
  { text, prompts }: Omit<Challenge, 'kind'>,
  { again, notices = [] }: Context,
): Promise<string[]> {
  const leadIns = prompts.map(({ prompt }) => prompt.trim().split('\n').slice(0, -1).join('\n'));
  const said = serverText([...notices, text, ...leadIns]);
  const fields = prompts.map(
    ({ prompt, echo }, index): TextField => ({
      id: `answer${index}`,
      label: labelOf(prompt),
      type: echo ? 'text' : 'password',
    }),
  );
  const values = await ask(attempt, [again ? 'The last answer was refused.' : '', `${asker} asks:`, said], fields);
  return fields.map(({ id }) => String(values[id] ?? ''));
}
