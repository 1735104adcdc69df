import type { Field } from '../../app/api/types/ui';
import { hasCode, YonderError } from '../../app/errors';
import { baseName, parentPath } from '../../app/files/paths';
import { entriesOf, textOf } from '../../app/forms/values';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { counted, printable, quoted } from '../../app/text/printable';
import type { CopyRequest, Place } from '../../app/transfers/model';
import { theOne } from '../core/lookup';
import type { CoreContext, HostRequest } from '../host/actions';
import type { Host } from '../host/host';
import { startTransfer } from '../host/queued';
import { clipOf, setClip } from './clipboard';
import { describePlace, findPlace, folderFor, holds, inside, placesOf } from './places';

/** Where the last download went. */
const downloadFolders = new WeakMap<Host, string>();

/** `a copy.txt`, `a copy 2.txt` and so on: the first that is not there. */
async function besideItself({ host, client: { ui }, signal }: HostRequest, source: Place): Promise<Place> {
  const { provider } = await host.reach(source.connection, { ui, signal });
  const name = baseName(source.path);
  const isFolder = (await provider.stat(source.path, { signal })).type === 'folder';
  const [, stem = name, extension = ''] = (!isFolder && /^(.+?)((?:\.tar)?\.[^.]+)$/s.exec(name)) || [];
  for (let count = 1; ; count++) {
    const target = inside(
      { ...source, path: parentPath(source.path) },
      `${stem} copy${count > 1 ? ` ${count}` : ''}${extension}`,
    );
    try {
      await provider.stat(target.path, { signal });
    } catch (error) {
      if (hasCode(error, 'not-found')) return target;
      throw error;
    }
  }
}

/** A row of the queue names one source host. The transfers run side by side, so no two may share a target. */
function bySourceHost(host: Host, copy: CopyRequest): CopyRequest[] {
  const copies = new Map<string, CopyRequest>();
  const sources = new Map<string, Place>();
  for (const item of copy.items) {
    const { source, target } = item;
    const key = `${target.connection}\0${target.path}`;
    const rival = sources.get(key);
    if (rival && rival.connection !== source.connection) {
      const hosts = [rival, source].map(({ connection }) => printable(host.connection(connection).name)).join(' and ');
      const name = quoted(baseName(target.path));
      throw new YonderError('exists', `${name} comes from both ${hosts}. Take one host at a time.`);
    }
    sources.set(key, source);
    if (!copies.get(source.connection)?.items.push(item)) copies.set(source.connection, { ...copy, items: [item] });
  }
  return [...copies.values()];
}

async function startAndSelect(request: HostRequest, copy: CopyRequest): Promise<void> {
  const first = copy.items[0]?.target;
  if (!first) return;
  for (const part of request.client.stays ? bySourceHost(request.host, copy) : [copy])
    await startTransfer(request, part);
  request.client.select?.({
    connection: first.connection,
    folder: parentPath(first.path),
    paths: copy.items.map(({ target }) => target.path),
  });
}

/** A copy into the folder that a file is in is a duplicate, and a move there is nothing. */
export async function transferInto(
  request: HostRequest,
  kind: CopyRequest['kind'],
  sources: readonly Place[],
  folder: Place,
): Promise<void> {
  const items: CopyRequest['items'] = [];
  for (const source of sources) {
    const target = inside(folder, baseName(source.path));
    if (!holds(source, target) || source.path !== target.path) items.push({ source, target });
    else if (kind === 'copy') items.push({ source, target: await besideItself(request, source) });
  }
  await startAndSelect(request, { kind, items, onClash: 'ask' });
}

async function remember({ host, nodes, client }: CoreContext, kind: CopyRequest['kind']): Promise<void> {
  const places = placesOf(nodes);
  setClip(host, { kind, places });
  const what = places.length === 1 ? quoted(baseName(places[0]?.path ?? '')) : counted(places.length, 'item');
  await client.ui.message(`Paste will ${kind} ${what}.`);
}

export const cutFiles = (context: CoreContext): Promise<void> => remember(context, 'move');
export const copyFiles = (context: CoreContext): Promise<void> => remember(context, 'copy');

export async function pasteFiles(context: CoreContext): Promise<void> {
  const { host, nodes } = context;
  const clip = clipOf(host);
  if (!clip) return;
  const { kind, places } = clip;
  const folder = await folderFor(context, theOne(nodes, 'filter', 'resource'));
  // Pasting onto what was just copied means beside it.
  const isOnSource = places.some((place) => holds(place, folder) && place.path === folder.path);
  await transferInto(context, kind, places, isOnSource ? { ...folder, path: parentPath(folder.path) } : folder);
  if (kind === 'move') setClip(host, undefined);
}

export async function duplicateFiles(context: CoreContext): Promise<void> {
  const items: CopyRequest['items'] = [];
  for (const source of placesOf(context.nodes)) items.push({ source, target: await besideItself(context, source) });
  await startAndSelect(context, { kind: 'copy', items, onClash: 'keep-both' });
}

export async function download(context: CoreContext): Promise<void> {
  const { host, nodes, client, signal } = context;
  const value =
    downloadFolders.get(host) ??
    (await findPlace(context, LOCAL_CONNECTION_ID, '~/Downloads').then(
      () => '~/Downloads',
      () => '~',
    ));
  await client.ui.form(
    {
      title: 'Download',
      fields: [{ id: 'folder', type: 'folder', label: 'To the folder', value, required: true }],
      submitLabel: 'Download',
      async submit(values) {
        const folder = await findPlace(context, LOCAL_CONNECTION_ID, textOf(values, 'folder'));
        if (!folder.isFolder) throw new YonderError('not-a-folder', `${quoted(folder.path)} is not a folder.`);
        downloadFolders.set(host, textOf(values, 'folder'));
        await transferInto(context, 'copy', placesOf(nodes), folder);
      },
    },
    { signal },
  );
}

export async function upload(context: CoreContext): Promise<void> {
  const { host, nodes, client, signal } = context;
  const folder = await folderFor(context, theOne(nodes, 'filter', 'resource'));
  const path: Field = { id: 'path', type: 'path', label: 'File or folder', required: true };
  await client.ui.form(
    {
      title: 'Upload',
      facts: [{ label: 'To', value: describePlace(host, folder) }],
      fields: [{ id: 'sources', type: 'group', label: 'From this machine', addLabel: 'Add Another', fields: [path] }],
      submitLabel: 'Upload',
      async submit(values) {
        const sources = entriesOf(values, 'sources').map((entry) =>
          findPlace(context, LOCAL_CONNECTION_ID, textOf(entry, 'path')),
        );
        await transferInto(
          context,
          'copy',
          (await Promise.all(sources)).map(({ connection, path }) => ({ connection, path })),
          folder,
        );
      },
    },
    { signal },
  );
}
