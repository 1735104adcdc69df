// Where Search and Go to File look.
import type { SearchScope } from '../../app/contract/search';
import { isWithin, joinPath, parentPath } from '../../app/files/paths';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import type { FilePlace } from '../../app/search/model';
import { counted, printable } from '../../app/text/printable';
import { labelOf } from '../../app/tree/appearance';
import type { Explorer } from '../../app/tree/explorer';
import type { TreeNode } from '../../app/tree/nodes';
import { placeOfTab } from '../editor/subject';
import { currentExplorer } from '../host/store';
import { activeList, selectedNodes } from '../menu/active-selection';
import { activeTable } from '../table/tables';
import { useTabs } from '../tabs/store';

export const SEARCH_TAB_ID = 'search';

export type ScopePart = SearchScope[number];

export function keyOf({ connection, path }: FilePlace): string {
  return `${connection}\0${path}`;
}

export function hostName(explorer: Explorer, connection: string): string {
  return printable(explorer.connection(connection)?.name ?? connection);
}

export function scopeOf(nodes: readonly TreeNode[]): SearchScope {
  return nodes.map((node) =>
    node.kind === 'resource' ? { kind: 'path', connection: node.connection, path: node.resource.absoluteName } : node,
  );
}

/** What is selected in the tree, or else what the table shows. A file stands for its folder, and what has no files for its host. */
function scopeInLists(): SearchScope {
  const explorer = currentExplorer();
  const selected = activeList() === 'tree' ? selectedNodes() : [];
  const shown = activeTable().state.view?.node ?? { kind: 'connection', connection: LOCAL_CONNECTION_ID };
  return distinct(
    (selected.length > 0 ? selected : [shown]).map((node): ScopePart => {
      const { connection } = node;
      if (node.kind === 'connection' || explorer.configuration(node.subsystem)?.category !== 'files')
        return { kind: 'connection', connection };
      if (node.kind !== 'resource') return node;
      const { type, absoluteName } = node.resource;
      return { kind: 'path', connection, path: type === 'folder' ? absoluteName : parentPath(absoluteName) };
    }),
  );
}

/** As the lists have it, unless the file in the editor is elsewhere: then that file's folder. */
export function scopeInView(): SearchScope {
  const scope = scopeInLists();
  const edited = document.activeElement?.closest('.list') ? undefined : placeOfTab(useTabs.getState().active);
  if (!edited) return scope;
  const holds = (part: ScopePart): boolean =>
    'connection' in part &&
    part.connection === edited.connection &&
    (part.kind !== 'path' || isWithin(edited.path, part.path));
  return scope.some(holds) ? scope : [{ kind: 'path', connection: edited.connection, path: parentPath(edited.path) }];
}

export function distinct(scope: SearchScope): SearchScope {
  return [...new Map(scope.map((part) => [JSON.stringify(part), part])).values()];
}

export function describePart(explorer: Explorer, part: ScopePart): string {
  if (part.kind === 'poolEverywhere') {
    const { inventory } = explorer;
    return `${printable(inventory.pool(part.pool)?.name ?? 'A deleted pool')} on ${counted(inventory.usersOf(part.pool).length, 'host')}`;
  }
  const host = hostName(explorer, part.connection);
  if (part.kind === 'path') return `${host}:${printable(part.path)}`;
  if (part.kind === 'connection' || part.kind === 'subsystem') return host;
  return `${explorer.exists(part) ? printable(labelOf(explorer, part)) : `A deleted ${part.kind}`} on ${host}`;
}

/** A folder's path from the folder that is searched, if there is just one. */
export function shortFolder([only, ...others]: SearchScope, connection: string, folder: string): string {
  const isInside =
    only?.kind === 'path' && others.length === 0 && only.connection === connection && isWithin(folder, only.path);
  return isInside ? folder.slice(joinPath(only.path, '').length) : folder;
}
