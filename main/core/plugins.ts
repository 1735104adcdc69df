import { resolve } from 'node:path';
import type { Arguments } from '../../app/contract/calls';
import { YonderError } from '../../app/errors';
import { textOf } from '../../app/forms/values';
import { counted } from '../../app/text/printable';
import { expandHome } from '../connectors/ssh/local-files';
import type { HostRequest } from '../host/actions';
import { readPlugin } from '../plugins/read-plugin';

export async function addPlugin({ host, client, signal }: HostRequest): Promise<void> {
  await client.ui.form(
    {
      title: 'Add Plug-in Folder',
      message: "A plug-in's code runs with your rights, here and on your hosts. Add only what you trust.",
      fields: [
        { id: 'folder', type: 'folder', label: 'Folder', required: true, hint: 'It holds plugin.json or plugin.xml.' },
      ],
      submitLabel: 'Add',
      async validate(values) {
        if (textOf(values, 'folder') === '') return undefined;
        const { manifest, problems, counts } = await readPlugin(expandHome(textOf(values, 'folder')));
        if (!manifest) return { errors: { folder: problems.find(({ severity }) => severity === 'error')?.message } };
        return {
          status: {
            severity: 'info',
            text: `${manifest.name} ${manifest.version}, with ${counted(counts.actions, 'action')}.`,
          },
        };
      },
      async submit(values) {
        const folder = resolve(expandHome(textOf(values, 'folder')));
        await host.edit((_editor, { preferences }) => {
          preferences.pluginFolders = [...new Set([...preferences.pluginFolders, folder])];
        });
      },
    },
    { signal },
  );
}

export async function changePlugin(
  { host }: HostRequest,
  id: string,
  change: Arguments<'changePlugin'>['change'],
): Promise<void> {
  const plugin = host.explorer.state.catalog.plugins.find((candidate) => candidate.id === id);
  if (!plugin || plugin.origin === 'builtin')
    throw new YonderError('not-found', 'That is no plug-in that can be changed.');
  if (change === 'reload') return host.reloadPlugins(id);
  await host.edit((_editor, { preferences }) => {
    const others = preferences.disabledPlugins.filter((other) => other !== id);
    preferences.disabledPlugins = change === 'disable' ? [...others, id] : others;
    if (change === 'remove')
      preferences.pluginFolders = preferences.pluginFolders.filter((folder) => folder !== plugin.folder);
  });
}
