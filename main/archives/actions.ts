// What the classes of plugin.json name.
import type { Field, FormValues } from '../../app/api/types/ui';
import { type ArchiveFormat, archiveNamesAbove, formatOf, withoutArchiveEnding } from '../../app/files/archives';
import { baseName, needsHome, parentPath, resolvePath } from '../../app/files/paths';
import { textOf } from '../../app/forms/values';
import { counted, quoted } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import { systemOf } from '../connectors/files/plugin-system';
import { ofKind } from '../core/lookup';
import { connectionField, inside, placesOf, throwIfProblems } from '../file-actions/places';
import type { CoreContext } from '../host/actions';
import { shellOf } from '../host/remote';
import { nameProblem } from '../subsystems/files/valid-name';
import { compress } from './compress';
import { extract, type OnSystem } from './extract';

const FORMATS: ArchiveFormat[] = ['zip', 'tar.gz', 'tar'];

const beside = (place: Place): Place => ({ ...place, path: parentPath(place.path) });

async function reach({ host, client: { ui }, signal }: CoreContext, { connection, path }: Place): Promise<OnSystem> {
  // No signal for the system, as cleaning up must work after a cancel.
  return { system: await systemOf((await host.reach(connection, { ui, signal })).provider), path };
}

/** The views look again, also after work that failed half way. */
async function changing<T>(
  { host, client: { ui }, signal }: CoreContext,
  folder: Place,
  work: () => Promise<T>,
): Promise<T> {
  const { publish } = await host.reach(folder.connection, { ui, signal });
  return work().finally(() => {
    for (const absoluteName of [parentPath(folder.path), folder.path]) publish({ kind: 'changed', absoluteName });
  });
}

/** Beside the selection, or beside the archive that it is in. */
function startingFolder({ nodes }: CoreContext): Place {
  const [first = { connection: '', path: '/' }] = placesOf(nodes);
  const isVirtual = ofKind(nodes, 'resource')[0]?.resource.attributes?.virtual;
  return beside({ ...first, path: (isVirtual && archiveNamesAbove(first.path)[0]) || first.path });
}

function placeFields({ host }: CoreContext, { connection, path }: Place, hint?: string): Field[] {
  return [
    { id: 'folder', type: 'folder', label: 'Folder', value: path, required: true, connectionField: 'connection', hint },
    connectionField(host, 'connection', 'Host', connection),
  ];
}

async function placeIn({ host, client: { ui }, signal }: CoreContext, values: FormValues): Promise<Place> {
  const [connection, typed] = [textOf(values, 'connection'), textOf(values, 'folder')];
  const { provider } = await host.reach(connection, { ui, signal });
  return { connection, path: resolvePath(typed, needsHome(typed) ? await provider.home({ signal }) : '/') };
}

async function extractAll(context: CoreContext, folderFor: (archive: Place) => Place): Promise<void> {
  const { ui } = context.client;
  const problems: string[] = [];
  let [files, skipped] = [0, 0];
  await ui.progress('Extracting', async (progress) => {
    for (const archive of placesOf(context.nodes)) {
      const folder = folderFor(archive);
      const [from, to] = [await reach(context, archive), await reach(context, folder)];
      const outcome = await changing(context, folder, () => extract(from, to, ui, progress));
      files += outcome.files;
      skipped += outcome.skipped;
      for (const problem of outcome.problems) problems.push(problem);
    }
  });
  throwIfProblems('Extract', problems);
  await ui.message(`Extracted ${counted(files, 'file')}${skipped > 0 ? `, and skipped ${skipped}` : ''}.`);
}

export const extractHere = (context: CoreContext): Promise<void> => extractAll(context, beside);

export async function extractTo(context: CoreContext): Promise<void> {
  const { nodes, client, signal } = context;
  const [first, ...others] = placesOf(nodes);
  if (!first) return;
  const ownFolder = (folder: Place, { path }: Place): Place => inside(folder, withoutArchiveEnding(baseName(path)));
  const isOne = others.length === 0;
  const start = startingFolder(context);
  const fields = isOne
    ? placeFields(context, ownFolder(start, first), 'It is created if it is missing.')
    : placeFields(context, start, 'Each archive gets a folder of its own in it.');
  const title = `Extract ${isOne ? quoted(baseName(first.path)) : counted(others.length + 1, 'archive')}`;
  const values = await client.ui.form({ title, fields, submitLabel: 'Extract' }, { signal });
  if (!values) return;
  const folder = await placeIn(context, values);
  await extractAll(context, (archive) => (isOne ? folder : ownFolder(folder, archive)));
}

export async function compressFiles(context: CoreContext): Promise<void> {
  const { host, nodes, client, signal } = context;
  const { ui } = client;
  const places = placesOf(nodes);
  const start = startingFolder(context);
  const own = baseName((places.length === 1 && places[0]?.path) || start.path);
  const choices = FORMATS.map((format) => ({ value: format, label: format }));
  const values = await ui.form(
    {
      title: `Compress ${places.length === 1 ? quoted(own) : counted(places.length, 'item')}`,
      fields: [
        {
          id: 'name',
          type: 'text',
          label: 'Name',
          value: own === '/' ? 'Archive' : withoutArchiveEnding(own),
          required: true,
          hint: 'An ending such as .jar or .tgz chooses the format.',
        },
        { id: 'format', type: 'choice', label: 'Format', value: 'zip', choices },
        ...placeFields(context, start),
      ],
      submitLabel: 'Compress',
      validate(typed) {
        const onWindows = shellOf(host.connection(textOf(typed, 'connection'))) === 'windows';
        return { errors: { name: nameProblem(textOf(typed, 'name'), onWindows) } };
      },
    },
    { signal },
  );
  if (!values) return;
  const [typed, folder] = [textOf(values, 'name'), await placeIn(context, values)];
  const name = formatOf(typed) ? typed : `${typed}.${textOf(values, 'format')}`;
  const { path, problems } = await ui.progress('Compressing', async (progress) => {
    const sources = await Promise.all(places.map((place) => reach(context, place)));
    const to = await reach(context, inside(folder, name));
    return changing(context, folder, () => compress(sources, to, formatOf(name) ?? 'zip', ui, progress));
  });
  if (path) client.select?.({ connection: folder.connection, folder: folder.path, paths: [path] });
  throwIfProblems('Compress', problems);
}
