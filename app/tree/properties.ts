import type { AttributeValue, PropertyDescriptor } from '../api/types/resources';
import type { Fact } from '../api/types/ui';
import { counted } from '../text/printable';
import { appearanceOf } from './appearance';
import type { Explorer } from './explorer';
import type { ResourceNode, TreeNode } from './nodes';
import type { LinkState } from './state';

const UNITS = ['B', 'KB', 'MB', 'GB', 'TB', 'PB'];

export const LINK_LABELS: Record<LinkState['status'], string> = {
  disconnected: 'Not connected',
  connecting: 'Connecting…',
  connected: 'Connected',
  reconnecting: 'Reconnecting…',
  failed: 'Connection failed',
};

export function formatBytes(bytes: number): string {
  let [size, unit] = [bytes, 0];
  for (; size >= 1023.5 && unit < UNITS.length - 1; unit++) size /= 1024;
  return `${size.toFixed(unit > 0 && size < 9.95 ? 1 : 0)} ${UNITS[unit]}`;
}

export function formatTime(time: number): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return '';
  const two = (part: number): string => String(part).padStart(2, '0');
  const day = `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
  return `${day} ${two(date.getHours())}:${two(date.getMinutes())}`;
}

export function formatMode(mode: number): string {
  const triple = (shift: number, special: number, letter: string): string => {
    const bits = mode >> shift;
    const execute = mode & special ? (bits & 1 ? letter : letter.toUpperCase()) : bits & 1 ? 'x' : '-';
    return `${bits & 4 ? 'r' : '-'}${bits & 2 ? 'w' : '-'}${execute}`;
  };
  return triple(6, 0o4000, 's') + triple(3, 0o2000, 's') + triple(0, 0o1000, 't');
}

export function formatValue(value: AttributeValue | undefined, format: PropertyDescriptor['format']): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value !== 'number') return value ?? '';
  if (format === 'bytes') return formatBytes(value);
  if (format === 'percent') return `${value.toFixed(1)}%`;
  if (format === 'time') return formatTime(value);
  if (format === 'mode') return formatMode(value);
  return format === 'number' ? value.toLocaleString('en-US') : String(value);
}

type Pairs = [label: string, value: string | number | undefined][];

function ofResource(explorer: Explorer, node: ResourceNode): Pairs {
  const { absoluteName, attributes } = node.resource;
  const isFile = explorer.configuration(node.subsystem)?.category === 'files';
  const pairs: Pairs = (explorer.adapterOf(node)?.properties ?? []).map(({ id, label, format }) => {
    const value = attributes?.[id];
    const text = formatValue(value, format);
    if (typeof value !== 'number') return [label, text];
    if (format === 'mode') return [label, `${text} (${value.toString(8)})`];
    return [label, format === 'bytes' && value >= 1024 ? `${text} (${counted(value, 'byte')})` : text];
  });
  return [['Path', isFile ? absoluteName : undefined], ...pairs];
}

function pairsOf(explorer: Explorer, node: TreeNode): Pairs {
  const { inventory, state } = explorer;
  const profileName = (id: string | undefined): string | undefined =>
    state.workspace.profiles.find((profile) => profile.id === id)?.name;
  const link = explorer.linkOf(node);
  switch (node.kind) {
    case 'connection': {
      const connection = explorer.connection(node.connection);
      const { name: systemType, settings = [] } = explorer.systemTypeOf(node.connection);
      if (!connection || connection.origin === 'local') return [['System type', systemType]];
      const { host, user, port, configured } = connection;
      return [
        ['System type', systemType],
        ['Status', connection.offline ? 'Working offline' : LINK_LABELS[link.status]],
        ['Cause', link.reason],
        ['Host', configured?.hostName ?? host],
        ['User', user ?? configured?.user],
        ['Files', explorer.browsesAsRoot(connection.id) ? 'As root, through sudo' : undefined],
        ['Port', port ?? configured?.port],
        ['Key', connection.identityFile],
        ...settings.map(({ id, label, choices, default: usual }): [string, string | undefined] => {
          const value = connection.settings?.[id] ?? usual;
          return [label, choices.find((choice) => choice.value === value)?.label ?? value];
        }),
        ['Charset', connection.charset],
        connection.origin === 'ssh-config' ? ['From', 'ssh config'] : ['Profile', profileName(connection.profile)],
        ['Description', connection.description],
      ];
    }
    case 'subsystem': {
      const { id, category, vendor, description } = explorer.configuration(node.subsystem) ?? {};
      return [
        ['Status', LINK_LABELS[link.status]],
        ['Id', id],
        ['Category', category],
        ['Vendor', vendor],
        ['Description', description],
      ];
    }
    case 'pool':
      return [
        ['Profile', profileName(inventory.pool(node.pool)?.profile)],
        ['Filters', inventory.filtersIn(node.pool).length],
        ['Used by', counted(inventory.usersOf(node.pool).length, 'connection')],
      ];
    case 'filter': {
      const filter = inventory.filter(node.filter);
      const pool = filter && inventory.pool(filter.pool);
      return [
        ...(filter?.strings ?? []).map((text): Pairs[number] => ['String', text]),
        ['Pool', pool?.name],
        ['Profile', profileName(pool?.profile)],
        ['Used by', pool && counted(inventory.usersOf(pool.id).length, 'connection')],
      ];
    }
    case 'resource':
      return ofResource(explorer, node);
  }
}

/** What Properties shows. */
export function factsOf(explorer: Explorer, node: TreeNode): Fact[] {
  const pairs: Pairs = [['Type', appearanceOf(explorer, node).displayType], ...pairsOf(explorer, node)];
  if (node.kind !== 'connection') pairs.push(['Connection', explorer.connection(node.connection)?.name]);
  return pairs.flatMap(([label, value]) =>
    value === undefined || value === '' ? [] : { label, value: String(value) },
  );
}
