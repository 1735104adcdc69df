import type { Ui } from '../../app/api/types/ui';

/** The command line as the user leaves it, or undefined if they cancel. */
export async function promptCommand(
  ui: Ui,
  label: string,
  { command, folder }: { command: string; folder?: string },
  { connection, signal }: { connection: string; signal: AbortSignal },
): Promise<string | undefined> {
  // A field of one line drops line breaks.
  const type = /[\r\n]/.test(command) ? 'multiline' : 'text';
  const values = await ui.form(
    {
      title: label.replace(/…$/, ''),
      facts: [{ label: 'Runs in', value: `${connection}:${folder ?? '~'}` }],
      fields: [{ id: 'command', type, label: 'Command', value: command, required: true }],
      submitLabel: 'Run',
    },
    { signal },
  );
  return values && String(values.command);
}
