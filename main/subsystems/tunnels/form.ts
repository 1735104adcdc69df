import type { Feedback, Field, FormValues, Ui } from '../../../app/api/types/ui';
import { printable } from '../../../app/text/printable';
import { readSavedTunnel, SAVED_TUNNEL, type SavedTunnel } from './saved';
import { isLoopback } from './tunnel';

function fieldsFor(hostName: string, old: SavedTunnel | undefined): Field[] {
  const text = (id: keyof SavedTunnel, label: string, more: object): Field => ({
    id,
    label,
    type: 'text',
    value: String(old?.[id] ?? ''),
    ...more,
  });
  const withTarget = { half: true, visibleWhen: { field: 'kind', is: ['local', 'remote'] } };
  const choices = [
    { value: 'local', label: `Local: listen here, connect from ${hostName}` },
    { value: 'remote', label: `Remote: listen on ${hostName}, connect from here` },
    { value: 'socks', label: `SOCKS: a proxy here that connects from ${hostName}` },
  ];
  const start: Field = { id: 'start', label: 'Start it now', type: 'checkbox', value: true };
  return [
    { id: 'kind', label: 'Kind', type: 'choice', value: old?.kind ?? 'local', choices },
    text('address', 'Listen address', { half: true, placeholder: 'localhost', hint: '* is every address.' }),
    text('port', 'Listen port', { half: true, required: true }),
    text('targetHost', 'Target host', { ...withTarget, placeholder: 'localhost' }),
    text('targetPort', 'Target port', withTarget),
    text('name', 'Name', { placeholder: 'Optional' }),
    ...(old ? [] : [start]),
  ];
}

/** Not yet checked. Empty fields are left out. */
function toData(connection: string, values: FormValues): Record<string, unknown> {
  const text = (id: string): string | undefined => String(values[id] ?? '').trim() || undefined;
  const host = (id: string): string | undefined => text(id)?.replace(/^\[(.*)\]$/, '$1');
  const port = (id: string): unknown => (/^\d+$/.test(text(id) ?? '') ? Number(text(id)) : text(id));
  const kind = text('kind') ?? 'local';
  const target = kind === 'socks' ? {} : { targetHost: host('targetHost'), targetPort: port('targetPort') };
  const data = { connection, kind, name: text('name'), address: host('address'), port: port('port'), ...target };
  return Object.fromEntries(Object.entries(data).filter(([, value]) => value !== undefined));
}

function check(data: unknown): Feedback {
  const result = SAVED_TUNNEL.safeParse(data);
  if (!result.success) {
    return { errors: Object.fromEntries(result.error.issues.map(({ path, message }) => [path.join('.'), message])) };
  }
  if (isLoopback({ host: result.data.address, port: result.data.port })) return {};
  return { status: { severity: 'warning', text: 'Anyone who can reach that address can use the tunnel.' } };
}

/** Asks for a new tunnel, or for changes to `old`. Undefined if the user cancels. */
export async function askForTunnel(
  connection: { id: string; name: string },
  { ui, signal }: { ui: Ui; signal: AbortSignal },
  old?: SavedTunnel,
): Promise<{ data: SavedTunnel; start: boolean } | undefined> {
  const values = await ui.form(
    {
      title: old ? 'Edit Tunnel' : 'New Tunnel',
      fields: fieldsFor(printable(connection.name), old),
      submitLabel: old ? 'Save' : 'Create',
      validate: (typed) => check(toData(connection.id, typed)),
    },
    { signal },
  );
  return values && { data: readSavedTunnel(toData(connection.id, values)), start: values.start === true };
}
