import { baseName, parentPath } from '../../app/files/paths';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { counted, quoted } from '../../app/text/printable';
import { formatBytes } from '../../app/tree/properties';
import { listNames } from '../core/delete';
import type { CoreContext } from '../host/actions';
import { measure, removeAll } from '../transfers/operations';
import { pathsByConnection, placesOf, throwIfProblems } from './places';
import { moveToTrash } from './trash';

interface Count {
  connection: string;
  text: string;
  problems: string[];
}

function titleOf({ nodes }: CoreContext): string {
  const [first, ...others] = placesOf(nodes);
  return first && others.length === 0 ? quoted(baseName(first.path)) : counted(others.length + 1, 'item');
}

function countSelection({ host, nodes, client: { ui } }: CoreContext): Promise<Count[]> {
  return ui.progress('Counting', async ({ signal }) => {
    const counts: Count[] = [];
    for (const [connection, paths] of pathsByConnection(placesOf(nodes))) {
      const { provider } = await host.reach(connection, { ui, signal });
      const { files, folders, links, bytes, problems } = await measure(provider, paths, { signal });
      const kinds = [
        files > 0 && counted(files, 'file'),
        folders > 0 && counted(folders, 'folder'),
        links > 0 && counted(links, 'link'),
      ];
      const size = bytes >= 1024 ? `${formatBytes(bytes)} (${counted(bytes, 'byte')})` : formatBytes(bytes);
      const unread = problems.length > 0 ? `, and ${counted(problems.length, 'item')} that can't be read` : '';
      counts.push({ connection, text: `${[...kinds, size].filter(Boolean).join(', ')}${unread}`, problems });
    }
    return counts;
  });
}

export async function folderSize(context: CoreContext): Promise<void> {
  const { host, client } = context;
  const counts = await countSelection(context);
  const lines = counts.map(
    ({ connection, text }) => `${counts.length > 1 ? host.connection(connection).name : titleOf(context)}: ${text}.`,
  );
  await client.ui.message(lines.join('\n'), counts.some(({ problems }) => problems.length > 0) ? 'warning' : 'info');
}

async function confirmAndDelete(context: CoreContext, useTrash: boolean): Promise<void> {
  const {
    host,
    nodes,
    client: { ui },
  } = context;
  const places = placesOf(nodes);
  const isTrashed = (connection: string): boolean => useTrash && connection === LOCAL_CONNECTION_ID;
  const counts = await countSelection(context);
  const allTrashed = counts.every(({ connection }) => isTrashed(connection));
  const names = places.length > 1 ? `${listNames(places.map(({ path }) => baseName(path)))}.\n` : '';
  const question = {
    title: allTrashed ? `Move ${titleOf(context)} to the trash?` : `Delete ${titleOf(context)}?`,
    message: `${names}${allTrashed ? 'You can restore it from there.' : "This can't be undone."}`,
    facts: counts.map(({ connection, text }) => ({ label: host.connection(connection).name, value: text })),
    submitLabel: allTrashed ? 'Move to Trash' : 'Delete',
    danger: !allTrashed,
  };
  if (!(await ui.confirm(question, { signal: context.signal }))) return;
  const problems: string[] = [];
  await ui.progress('Deleting', async ({ signal }) => {
    for (const [connection, paths] of pathsByConnection(places)) {
      const { provider, publish } = await host.reach(connection, { ui, signal });
      try {
        if (!isTrashed(connection)) problems.push(...(await removeAll(provider, paths, { signal })).problems);
        else
          for (const path of paths) await moveToTrash(host, path).catch((error: Error) => problems.push(error.message));
      } finally {
        // Part of it may be left, so the views look for themselves.
        for (const parent of new Set(paths.map(parentPath))) publish({ kind: 'changed', absoluteName: parent });
        if (paths.length === 1 && problems.length === 0 && !signal.aborted)
          publish({ kind: 'deleted', absoluteName: paths[0] ?? '' });
      }
    }
  });
  throwIfProblems('Delete', problems);
}

export const deleteFiles = (context: CoreContext): Promise<void> => confirmAndDelete(context, true);
export const deleteFilesForGood = (context: CoreContext): Promise<void> => confirmAndDelete(context, false);
