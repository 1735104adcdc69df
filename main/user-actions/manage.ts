// What the User Actions page asks for.
import { mkdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Arguments } from '../../app/contract/calls';
import { YonderError } from '../../app/errors';
import { textOf } from '../../app/forms/values';
import { approve } from '../../app/profiles/approvals';
import type { StoredObject } from '../../app/profiles/model';
import { counted, quoted } from '../../app/text/printable';
import { duplicateItem, findTrusted, moveItem, removeItem, setHidden } from '../../app/user-actions/editing';
import { isOffered, itemsOf, readLibrary } from '../../app/user-actions/library';
import type { Runnable } from '../../app/user-actions/model';
import { pluginManifest } from '../../app/user-actions/plugin-manifest';
import { expandHome } from '../connectors/ssh/local-files';
import type { CoreContext, HostRequest } from '../host/actions';
import { describeFileError } from '../plugins/plugin-folder';
import { systemCode } from '../store/system-code';
import { askItem } from './item-form';

export { askItem };

export async function changeItem(
  context: CoreContext,
  id: string,
  change: Arguments<'changeUserAction'>['change'],
): Promise<void> {
  const { host, client } = context;
  const { workspace } = host.store;
  if (change === 'edit') {
    const item = findTrusted(workspace, id);
    return askItem(context, item.type, item);
  }
  const name = itemsOf(readLibrary(workspace)).find((item) => item.id === id)?.data.name;
  const { undo } = await host.edit((_editor, draft) => {
    if (change === 'delete') removeItem(draft, id);
    else if (change === 'duplicate') duplicateItem(draft, id);
    else if (change === 'up' || change === 'down') moveItem(draft, id, change === 'up' ? -1 : 1);
    else setHidden(draft, id, change === 'hide');
  });
  if (change === 'delete') client.offerUndo(`Deleted ${name ? quoted(name) : 'it'}.`, undo);
}

function runnables({ host }: HostRequest): Runnable[] {
  const { actions, compileCommands } = readLibrary(host.store.workspace);
  return [...actions, ...compileCommands];
}

/** Nothing is approved if one has changed since it was shown. */
export async function approveAll(request: HostRequest): Promise<void> {
  const { host, client, signal } = request;
  const waiting = runnables(request).filter(({ withheld }) => withheld);
  const question = {
    title: `Allow ${counted(waiting.length, 'command')} to run?`,
    message: 'They come from a shared profile or an import. You will be asked again when one changes.',
    facts: waiting.map(({ data }) => ({ label: data.name, value: data.command })),
    submitLabel: 'Approve All',
    danger: true,
  };
  if (waiting.length === 0 || !(await client.ui.confirm(question, { signal }))) return;
  await host.edit((_editor, draft) => {
    for (const { id, data } of waiting) approve(draft, id, data as StoredObject['data']);
  });
}

async function writeManifest(folder: string, text: string): Promise<void> {
  const file = join(folder, 'plugin.json');
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(file, text, { flag: 'wx' });
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw describeFileError(error, file);
    throw new YonderError('exists', `${quoted(folder)} is a file, or holds a plug-in already. Choose another folder.`);
  }
}

export async function exportAsPlugin(request: HostRequest): Promise<void> {
  const { host, client, signal } = request;
  const items = runnables(request).filter(({ withheld }) => !withheld);
  const { fileTypes } = readLibrary(host.store.workspace);
  await client.ui.form(
    {
      title: 'Export as Plug-in',
      message: 'The plug-in is one file with no code. It offers these wherever they show now.',
      fields: [
        { id: 'name', type: 'text', label: 'Name', value: 'My Actions', required: true },
        { id: 'folder', type: 'folder', label: 'Folder', value: '~/my-actions', required: true },
        {
          id: 'items',
          type: 'checklist',
          label: 'Actions',
          inline: true,
          choices: items.map(({ id, data }) => ({ value: id, label: data.name })),
          value: items.filter((item) => item.profile !== undefined && isOffered(item)).map(({ id }) => id),
        },
      ],
      submitLabel: 'Export',
      validate: (values) => ({ errors: { items: String(values.items) === '' ? 'Choose at least one.' : undefined } }),
      async submit(values) {
        const chosen = items.filter(({ id }) => (values.items as string[]).includes(id));
        const folder = resolve(expandHome(textOf(values, 'folder')));
        await writeManifest(folder, pluginManifest(textOf(values, 'name'), chosen, fileTypes));
        await client.ui.message(`Exported ${counted(chosen.length, 'action')} to ${folder}.`);
      },
    },
    { signal },
  );
}
