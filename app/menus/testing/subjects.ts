import type { Resource } from '../../api/types/resources';
import { baseName, extensionOf } from '../../files/paths';
import type {
  ActionDeclaration,
  Contribution,
  MenuDeclaration,
  MenuEnvironment,
  MenuItem,
  Scope,
  Subject,
  SubjectContext,
} from '../model';

export const ENVIRONMENT: MenuEnvironment = { toggles: {}, systemProperties: {}, plugins: {} };

export const SSH: SubjectContext = {
  systemType: { id: 'linux', name: 'Linux' },
  configuration: { id: 'ssh.files', category: 'files' },
  connected: true,
  offline: false,
  remote: true,
  caseSensitive: true,
};
export const LOCAL: SubjectContext = {
  ...SSH,
  systemType: { id: 'local', name: 'Local' },
  configuration: { id: 'local.files', category: 'files' },
  remote: false,
};
export const WINDOWS: SubjectContext = { ...SSH, systemType: { id: 'windows', name: 'Windows' }, caseSensitive: false };

const STATES = { canRename: true, canDelete: true };

/** A path that ends in `/` is a folder. */
export function file(given: string, context = SSH, attributes: Resource['attributes'] = {}): Subject {
  const isFolder = given.endsWith('/');
  const path = given.replace(/(.)\/$/, '$1');
  const name = baseName(path);
  return {
    kind: 'resource',
    name,
    displayType: path === '/' ? 'Root' : isFolder ? 'Folder' : 'File',
    typeCategory: 'files',
    hasChildren: isFolder,
    context,
    states: STATES,
    resource: {
      absoluteName: path,
      name,
      type: isFolder ? 'folder' : 'file',
      subtype: path === '/' ? 'root' : isFolder ? 'subfolder' : extensionOf(name),
      hasChildren: isFolder,
      hidden: name.startsWith('.'),
      attributes: { size: 1, modified: 0, mode: 0o644, readable: true, writable: true, ...attributes },
    },
  };
}

export function node(kind: Subject['kind'], name: string, context = SSH): Subject {
  const own = kind === 'connection' ? { ...context, configuration: undefined } : context;
  return { kind, name, displayType: kind, hasChildren: true, context: own, states: {} };
}

export function contribution(
  scope: Partial<Scope>,
  actions: (Partial<ActionDeclaration> & { id: string })[] = [{ id: 'a' }],
  menus: MenuDeclaration[] = [],
): Contribution {
  return {
    id: `for.${actions[0]?.id}`,
    pluginId: 'test',
    source: { file: 'plugin.json', line: 1 },
    scope: { kinds: ['resource'], filters: [], ...scope },
    menus,
    actions: actions.map((action) => ({ key: action.id, label: action.id, ...action })),
  };
}

/** Labels, with `-` for a line and `{ label: […] }` for a submenu. */
export function outline(items: MenuItem[]): unknown[] {
  return items.flatMap((item) => [
    ...(item.separatorBefore ? ['-'] : []),
    'items' in item ? { [item.label]: outline(item.items) } : item.label,
  ]);
}
