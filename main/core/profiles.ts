import type { Field, FormValues } from '../../app/api/types/ui';
import type { Arguments } from '../../app/contract/calls';
import { YonderError } from '../../app/errors';
import { textOf } from '../../app/forms/values';
import { LOCAL_CONNECTION_ID, type Profile } from '../../app/profiles/model';
import { nameProblem } from '../../app/profiles/names';
import { counted, quoted } from '../../app/text/printable';
import type { HostRequest } from '../host/actions';
import type { Host } from '../host/host';
import { locate } from '../host/listing';
import { approve } from '../store/profile-objects';
import { askExportProfile } from './exchange';
import { profileOf } from './lookup';
import { askNewName, storedRenaming } from './rename';

const SHARING =
  'Everyone who adds this folder sees the same connections and filters. It never holds user names, keys or passwords.';

function folderFields(host: Host, visibleWhen?: Field['visibleWhen']): Field[] {
  const choices = host.explorer.inventory.connections.map(({ id, name }) => ({ value: id, label: name }));
  return [
    { id: 'connection', type: 'choice', label: 'On', value: LOCAL_CONNECTION_ID, choices, visibleWhen },
    {
      id: 'folder',
      type: 'folder',
      label: 'Folder',
      required: true,
      connectionField: 'connection',
      hint: SHARING,
      visibleWhen,
    },
  ];
}

/** The folder in its one absolute spelling. It must exist, so that a slip of the finger makes no stray profile. */
export async function findSharedFolder(
  request: HostRequest,
  connection: string,
  typed: string,
): Promise<Profile['shared']> {
  const { host } = request;
  const address = host.explorer.filesOf(connection);
  if (!address) throw new YonderError('unsupported', `${quoted(host.connection(connection).name)} has no files.`);
  const { type, absoluteName } = await locate(host, address, typed, request);
  if (type !== 'folder') throw new YonderError('not-a-folder', `${quoted(absoluteName)} is not a folder.`);
  return { connection, folder: absoluteName };
}

function chosenFolder(request: HostRequest, values: FormValues): Promise<Profile['shared']> {
  return findSharedFolder(request, textOf(values, 'connection'), textOf(values, 'folder'));
}

export async function newProfile(request: HostRequest): Promise<void> {
  const { host, client, signal } = request;
  const taken = host.store.workspace.profiles.map(({ name }) => name);
  await client.ui.form(
    {
      title: 'New Profile',
      fields: [
        { id: 'name', type: 'text', label: 'Name', required: true },
        { id: 'shared', type: 'checkbox', label: 'Share it through a folder, or join one that is shared' },
        ...folderFields(host, { field: 'shared', is: [true] }),
      ],
      submitLabel: 'Create',
      validate: (values) => ({
        errors: { name: textOf(values, 'name') && nameProblem(textOf(values, 'name'), taken) },
      }),
      async submit(values) {
        const shared = values.shared === true ? await chosenFolder(request, values) : undefined;
        const { result: profile } = await host.edit((editor) => editor.addProfile(textOf(values, 'name'), shared));
        if (shared) await host.sharing.sync({ profile, interactive: true });
      },
    },
    { signal },
  );
}

async function share(request: HostRequest, { id, name }: Profile): Promise<void> {
  const { host, client, signal } = request;
  const submit = async (values: FormValues): Promise<void> => {
    const shared = await chosenFolder(request, values);
    await host.edit((editor) => editor.setProfileFolder(id, shared));
    await host.sharing.sync({ profile: id, interactive: true });
  };
  await client.ui.form(
    { title: `Share ${quoted(name)}`, fields: folderFields(host), submitLabel: 'Share', submit },
    { signal },
  );
}

async function remove({ host, client, signal }: HostRequest, { id, name, shared, objects }: Profile): Promise<void> {
  const message = shared
    ? 'It goes from this machine. The shared folder, and what the others see, stay as they are.'
    : `It holds ${counted(Object.keys(objects).length, 'object')}: connections, pools, filters and their references.`;
  if (
    !(await client.ui.confirm(
      { title: `Delete ${quoted(name)}?`, message, submitLabel: 'Delete', danger: true },
      { signal },
    ))
  )
    return;
  const { undo } = await host.edit((editor) => editor.removeProfile(id));
  client.offerUndo(`Deleted ${quoted(name)}.`, undo);
}

export async function changeProfile(
  request: HostRequest,
  id: string,
  change: Arguments<'changeProfile'>['change'],
): Promise<void> {
  const { host } = request;
  const profile = profileOf(host, id);
  switch (change) {
    case 'activate':
    case 'deactivate':
      await host.edit((editor) => editor.setProfileActive(id, change === 'activate'));
      return;
    case 'unshare':
      await host.edit((editor) => editor.setProfileFolder(id, undefined));
      return;
    case 'rename': {
      const apply = (name: string): Promise<unknown> => host.edit((editor) => editor.renameProfile(id, name));
      return askNewName(request, storedRenaming('Profile', profile, host.store.workspace.profiles, apply));
    }
    case 'share':
      return share(request, profile);
    case 'sync':
      return host.sharing.sync({ profile: id, interactive: true });
    case 'export':
      return askExportProfile(request, id);
    case 'delete':
      return remove(request, profile);
  }
}

export async function resolveConflict(
  { host }: HostRequest,
  ours: string,
  keep: Arguments<'resolveConflict'>['keep'],
): Promise<void> {
  await host.edit((editor, { conflicts }) => {
    const conflict = conflicts.find((candidate) => candidate.ours === ours);
    if (conflict) editor.resolveConflict(conflict, keep);
  });
}

export async function approveObject({ host, client, signal }: HostRequest, id: string): Promise<void> {
  const pending = host.explorer.state.pendingApprovals.find((candidate) => candidate.id === id);
  if (!pending) return;
  const facts = Object.entries(pending.data).map(([label, value]) => ({
    label,
    value: typeof value === 'string' ? value : JSON.stringify(value),
  }));
  const message = 'It comes from someone else and runs a command. You will be asked again if it changes.';
  if (
    !(await client.ui.confirm(
      { title: 'Allow this to run?', message, facts, submitLabel: 'Approve', danger: true },
      { signal },
    ))
  )
    return;
  await host.edit((_editor, draft) => approve(draft, id, pending.data));
}
