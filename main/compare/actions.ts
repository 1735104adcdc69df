// What the classes of plugin.json name.
import { YonderError } from '../../app/errors';
import { textOf } from '../../app/forms/values';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { printable, quoted } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import { ofKind } from '../core/lookup';
import { followRenames } from '../file-actions/follow-renames';
import { connectionField, describePlace, findPlace } from '../file-actions/places';
import { type CoreContext, inWindow } from '../host/actions';
import type { Host } from '../host/host';
import { WindowClient } from '../window/window-client';

const selected = new WeakMap<Host, Place>();
const lastOtherHost = new WeakMap<Host, string>();

function placeAt({ nodes }: CoreContext, index: number): Place {
  const node = ofKind(nodes, 'resource')[index];
  if (!node) throw new YonderError('invalid', 'Select a file first.');
  return { connection: node.connection, path: node.resource.absoluteName };
}

async function show({ client }: CoreContext, left: Place, right: Place): Promise<void> {
  if (client instanceof WindowClient) client.tell('compare', { left, right });
  else await inWindow();
}

export function compareTwo(context: CoreContext): Promise<void> {
  return show(context, placeAt(context, 0), placeAt(context, 1));
}

export async function selectForCompare(context: CoreContext): Promise<void> {
  const { host, client } = context;
  if (!client.stays) return inWindow();
  const place = placeAt(context, 0);
  if (!selected.has(host)) followRenames(host, (moved) => selected.set(host, moved(selected.get(host) ?? place)));
  selected.set(host, place);
  host.setSystemProperty('yonder.compare.selected', 'true');
  await client.ui.message(
    `${printable(describePlace(host, place))} is selected. Choose Compare with Selected on another file.`,
  );
}

export function compareWithSelected(context: CoreContext): Promise<void> {
  const left = selected.get(context.host);
  if (!left) throw new YonderError('invalid', 'Choose Select for Compare on a file first.');
  return show(context, left, placeAt(context, 0));
}

/** The last choice, then another host that is connected, then this machine. */
function likelyOtherHost(host: Host, own: string): string {
  const { explorer } = host;
  const others = explorer.connections.map(({ id }) => id).filter((id) => id !== own);
  return (
    others.find((id) => id === lastOtherHost.get(host)) ??
    others.find((id) => id !== LOCAL_CONNECTION_ID && explorer.linkOf({ connection: id }).status === 'connected') ??
    LOCAL_CONNECTION_ID
  );
}

export async function compareWith(context: CoreContext): Promise<void> {
  const { host, client, signal } = context;
  if (!client.stays) return inWindow();
  const left = placeAt(context, 0);
  let right: Place | undefined;
  const values = await client.ui.form(
    {
      title: 'Compare With',
      facts: [{ label: 'Compare', value: describePlace(host, left) }],
      fields: [
        connectionField(host, 'connection', 'Host', likelyOtherHost(host, left.connection)),
        { id: 'path', type: 'file', label: 'File', value: left.path, required: true, connectionField: 'connection' },
      ],
      submitLabel: 'Compare',
      async submit(typed, options) {
        const found = await findPlace({ ...context, ...options }, textOf(typed, 'connection'), textOf(typed, 'path'));
        const { connection, path } = found;
        if (found.isFolder) throw new YonderError('is-a-folder', `${quoted(path)} is a folder. Choose a file.`);
        if (connection === left.connection && path === left.path) {
          throw new YonderError('invalid', 'That is the same file. Choose another host or path.');
        }
        right = { connection, path };
      },
    },
    { signal },
  );
  if (!values || !right) return;
  lastOtherHost.set(host, right.connection);
  await show(context, left, right);
}
