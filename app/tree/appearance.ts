import type { Connection } from '../profiles/model';
import type { Explorer } from './explorer';
import type { TreeNode } from './nodes';

export interface Appearance {
  label: string;
  displayType: string;
  icon: string;
  detail?: string;
  hasChildren: boolean;
}

/** `user@host:port`, as far as it is known. */
export function describeAddress({ host, user, port, configured }: Connection): string {
  const [who, where] = [user ?? configured?.user, port ?? configured?.port];
  return `${who ? `${who}@` : ''}${configured?.hostName ?? host}${where && where !== 22 ? `:${where}` : ''}`;
}

export function appearanceOf(explorer: Explorer, node: TreeNode): Appearance {
  switch (node.kind) {
    case 'connection': {
      const connection = explorer.connection(node.connection);
      const isLocal = connection?.origin === 'local';
      const icon = explorer.systemTypeOf(node.connection).icon ?? (isLocal ? 'laptop' : 'server');
      const detail = connection && !isLocal ? describeAddress(connection) : undefined;
      return { label: connection?.name ?? '', displayType: 'Connection', icon, detail, hasChildren: true };
    }
    case 'subsystem': {
      const { name = '', icon = 'plugin', iconlive = icon } = explorer.configuration(node.subsystem) ?? {};
      const isLive = explorer.linkOf(node).status === 'connected';
      return { label: name, displayType: 'Subsystem', icon: isLive ? iconlive : icon, hasChildren: true };
    }
    case 'pool': {
      const pool = explorer.inventory.pool(node.pool);
      const profile = explorer.state.workspace.profiles.find(({ id }) => id === pool?.profile);
      const detail = pool?.role === 'named' ? profile?.name : pool?.role === 'default' ? 'every host' : 'this host';
      return { label: pool?.name ?? '', displayType: 'Filter Pool', icon: 'pool', detail, hasChildren: true };
    }
    case 'filter': {
      const filter = explorer.inventory.filter(node.filter);
      const type = explorer.filterTypeOf(node, filter ?? {});
      const icon = filter?.icon ?? (filter?.prompting ? 'search' : (type.icon ?? 'filter'));
      return { label: filter?.name ?? '', displayType: 'Filter', icon, hasChildren: true };
    }
    case 'resource': {
      const { name, type, subtype, icon, detail, hasChildren } = node.resource;
      const adapter = explorer.adapterOf(node);
      const displayType = type === 'folder' && subtype === 'root' ? 'Root' : (adapter?.displayType ?? type);
      return { label: name, displayType, icon: icon ?? adapter?.icon ?? 'file', detail, hasChildren };
    }
  }
}

export function labelOf(explorer: Explorer, node: TreeNode): string {
  return node.kind === 'resource' ? node.resource.name : appearanceOf(explorer, node).label;
}
