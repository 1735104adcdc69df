import type { FileProvider } from '../../app/api/types/files';
import type { Field, FormValues } from '../../app/api/types/ui';
import { baseName, joinPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import { SHOW_HIDDEN } from '../../app/tree/explorer';
import { theOne } from '../core/lookup';
import type { CoreContext } from '../host/actions';
import { judgeName, nameFeedback, refusedFor } from '../host/name-validators';
import { shellOf } from '../host/remote';
import { nameProblem } from '../subsystems/files/valid-name';
import { createFile, createLink } from '../transfers/operations';
import { describePlace, folderFor } from './places';

type Make = (provider: FileProvider, path: string, values: FormValues) => Promise<unknown>;

async function askAndCreate(context: CoreContext, noun: string, make: Make, more: Field[] = []): Promise<void> {
  const {
    host,
    nodes,
    client: { ui },
    signal,
  } = context;
  const folder = await folderFor(context, theOne(nodes, 'filter', 'resource'));
  const { provider, publish } = await host.reach(folder.connection, { ui, signal });
  const isWindows = shellOf(host.connection(folder.connection)) === 'windows';
  async function problemWith(name: string): Promise<string | undefined> {
    const isTaken = (): Promise<boolean> =>
      provider.stat(joinPath(folder.path, name), { signal }).then(Boolean, () => false);
    return nameProblem(name, isWindows) ?? ((await isTaken()) ? `The name ${quoted(name)} is in use.` : undefined);
  }
  await ui.form(
    {
      title: `New ${noun}`,
      fields: [
        { id: 'name', type: 'text', label: 'Name', required: true, hint: `In ${describePlace(host, folder)}` },
        ...more,
      ],
      submitLabel: 'Create',
      async validate({ name }) {
        if (!name) return undefined;
        const path = joinPath(folder.path, String(name));
        const type = noun === 'Folder' ? 'folder' : 'file';
        const refused = refusedFor(await problemWith(String(name)));
        return nameFeedback(refused ?? (await judgeName(context, { connection: folder.connection, path, type })));
      },
      async submit(values) {
        const path = joinPath(folder.path, String(values.name));
        await make(provider, path, values);
        publish({ kind: 'created', absoluteName: path, parent: folder.path });
        context.client.select?.({ connection: folder.connection, folder: folder.path, paths: [path] });
        if (baseName(path).startsWith('.') && !host.explorer.isOn(SHOW_HIDDEN)) {
          await ui.message(`${quoted(baseName(path))} is created, and shows with Show Hidden Files.`);
        }
      },
    },
    { signal },
  );
}

export const newFile = (context: CoreContext): Promise<void> =>
  askAndCreate(context, 'File', (provider, path) => createFile(provider, path));

export const newFolder = (context: CoreContext): Promise<void> =>
  askAndCreate(context, 'Folder', (provider, path) => provider.makeFolder(path));

export function newLink(context: CoreContext): Promise<void> {
  const node = theOne(context.nodes, 'filter', 'resource');
  const value = node.kind === 'resource' && node.resource.type === 'file' ? node.resource.name : undefined;
  const target: Field = {
    id: 'target',
    type: 'path',
    label: 'Points to',
    value,
    required: true,
    connection: node.connection,
    hint: 'A relative path starts at the link.',
  };
  return askAndCreate(context, 'Link', (provider, path, values) => createLink(provider, path, String(values.target)), [
    target,
  ]);
}
