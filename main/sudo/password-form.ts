import type { Ui } from '../../app/api/types/ui';
import { cancelled } from '../../app/errors';
import { printable } from '../../app/text/printable';
import { type Prompt, saying } from './transcript';

/** sudo reads no further than this, and would take the rest for the next answer. */
const LONGEST_BYTES = 1023;
const USUAL_REFUSAL = 'Sorry, try again.';

/** `again` follows a refusal, and `further` an answer that sudo did not object to, as where it also wants a code. */
export type Turn = 'first' | 'again' | 'further';

function problemWith(password: string): string | undefined {
  if (/[\0\r\n]/.test(password)) return 'A password cannot hold a line break or a NUL.';
  return Buffer.byteLength(password) > LONGEST_BYTES ? 'That is longer than sudo accepts.' : undefined;
}

export async function askPassword(
  ui: Ui,
  name: string,
  { user, said }: Prompt,
  turn: Turn,
  signal: AbortSignal,
): Promise<string> {
  const messages: Record<Turn, string> = {
    first: `To work as root, sudo needs the password of ${printable(user)}. It is kept in memory only, until you disconnect or quit.`,
    again: `sudo did not accept the password of ${printable(user)}.${said === USUAL_REFUSAL ? ' Try again.' : saying(said)}`,
    further: 'sudo asks for a further answer, such as a one-time code.',
  };
  const values = await ui.form(
    {
      title: `Use sudo on ${name}`,
      message: messages[turn],
      fields: [{ id: 'password', type: 'password', label: turn === 'further' ? 'Answer' : 'Password', required: true }],
      submitLabel: 'Continue',
      validate: ({ password = '' }) => ({ errors: { password: problemWith(String(password)) } }),
    },
    { signal },
  );
  if (!values) throw cancelled();
  return String(values.password ?? '');
}
