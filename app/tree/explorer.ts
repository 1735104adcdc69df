import type { ConfigurationDeclaration, FilterTypeDeclaration, SystemTypeDeclaration } from '../manifest/model';
import { compileGenericName } from '../patterns/generic-name';
import { Inventory } from '../profiles/inventory';
import { sameJson } from '../profiles/json';
import type { Connection, Filter } from '../profiles/model';
import { addressOf, type FilterNode, type ResourceNode, type SubsystemAddress, type TreeNode } from './nodes';
import type { AdapterDescription, HostState, LinkState } from './state';

export const SHOW_HIDDEN = 'yonder.showHidden';
export const SPLIT_TABLE = 'yonder.splitTable';
const SHOW_POOLS = 'yonder.showPools';

const DISCONNECTED: LinkState = { status: 'disconnected' };
const CONNECTED: LinkState = { status: 'connected' };
/** The first of these that one of its subsystems is in is the state of a connection. */
const MOST_TELLING: LinkState['status'][] = ['reconnecting', 'connecting', 'connected', 'failed'];

/** The catalog changes whenever a plug-in's code is first used, and its configurations hardly ever. */
function readsAlike(a: HostState, b: HostState): boolean {
  return (
    a.workspace === b.workspace &&
    a.configHosts === b.configHosts &&
    sameJson(a.catalog.configurations, b.catalog.configurations)
  );
}

/** One state of the host, read as a tree. The window and the command line both look through this. */
export class Explorer {
  readonly inventory: Inventory;

  constructor(
    readonly state: HostState,
    previous?: Explorer,
  ) {
    const { workspace, configHosts, catalog } = state;
    this.inventory =
      previous && readsAlike(previous.state, state)
        ? previous.inventory
        : new Inventory(workspace, configHosts, catalog.configurations);
  }

  isOn(toggle: string): boolean {
    return this.state.workspace.preferences.toggles[toggle] === true;
  }

  /** A built-in plug-in's actions work on the host's own objects, or in the window. */
  isBuiltin(pluginId: string): boolean {
    return this.state.catalog.plugins.some(({ id, origin }) => id === pluginId && origin === 'builtin');
  }

  get connections(): Connection[] {
    return [...this.inventory.connections, ...this.state.adHocConnections];
  }

  connection(id: string): Connection | undefined {
    return this.inventory.connection(id) ?? this.state.adHocConnections.find((connection) => connection.id === id);
  }

  connectionNamed(name: string): Connection | undefined {
    return this.inventory.connectionNamed(name) ?? this.state.adHocConnections.find((other) => other.name === name);
  }

  systemTypeOf(connectionId: string): Omit<SystemTypeDeclaration, 'pluginId'> {
    const id = this.connection(connectionId)?.systemType ?? '';
    return this.state.catalog.systemTypes.find((type) => type.id === id) ?? { id, name: id, caseSensitive: true };
  }

  configuration(id: string): ConfigurationDeclaration | undefined {
    return this.state.catalog.configurations.find((configuration) => configuration.id === id);
  }

  configurationsOf(connectionId: string): ConfigurationDeclaration[] {
    return this.configurationsFor(this.systemTypeOf(connectionId));
  }

  configurationsFor({ id, name }: Pick<SystemTypeDeclaration, 'id' | 'name'>): ConfigurationDeclaration[] {
    const fits = (pattern: string): boolean => [id, name].some(compileGenericName(pattern, false));
    return this.state.catalog.configurations.filter(
      ({ systemTypeIds, unavailable }) => !unavailable && (systemTypeIds.length === 0 || systemTypeIds.some(fits)),
    );
  }

  /** The subsystem that serves a connection's files. */
  filesOf(connection: string): SubsystemAddress | undefined {
    const configuration = this.configurationsOf(connection).find(({ category }) => category === 'files');
    return configuration && { connection, subsystem: configuration.id };
  }

  /** Its files are served by a link that runs commands, on a system other than Windows. */
  mayHaveSudo(connection: string): boolean {
    const subsystem = this.filesOf(connection)?.subsystem;
    if (subsystem === 'local.files') return this.state.systemProperties['os.name'] !== 'win32';
    return subsystem === 'ssh.files' && this.connection(connection)?.systemType !== 'windows';
  }

  /** Whether all that goes through the connection's files is done as root. */
  browsesAsRoot(connection: string): boolean {
    const wanted = this.state.rootSwitches?.[connection] ?? this.connection(connection)?.asRoot;
    return wanted === true && this.mayHaveSudo(connection);
  }

  familyOf({ subsystem }: SubsystemAddress): string {
    return this.configuration(subsystem)?.filterFamily ?? subsystem;
  }

  filterTypeOf(address: SubsystemAddress, filter: Pick<Filter, 'type'>): FilterTypeDeclaration {
    const types = this.configuration(address.subsystem)?.filterTypes ?? [];
    return types.find(({ id }) => id === filter.type) ?? types[0] ?? { id: 'default', name: 'Filter' };
  }

  adapterOf({ subsystem, resource }: ResourceNode): AdapterDescription | undefined {
    const adapters = this.state.descriptions[subsystem]?.adapters;
    return adapters && Object.hasOwn(adapters, resource.type) ? adapters[resource.type] : undefined;
  }

  linkOf({ connection, subsystem }: { connection: string; subsystem?: string }): LinkState {
    if (this.connection(connection)?.origin === 'local') return CONNECTED;
    const links = this.state.links[connection] ?? {};
    if (subsystem !== undefined) return links[subsystem] ?? DISCONNECTED;
    const all = Object.values(links);
    return MOST_TELLING.flatMap((status) => all.filter((link) => link.status === status))[0] ?? DISCONNECTED;
  }

  exists(node: TreeNode): boolean {
    if (!this.connection(node.connection)) return false;
    if (node.kind === 'connection') return true;
    if (!this.configurationsOf(node.connection).some(({ id }) => id === node.subsystem)) return false;
    if (node.kind === 'filter') return this.inventory.filter(node.filter) !== undefined;
    return node.kind !== 'pool' || this.inventory.pool(node.pool) !== undefined;
  }

  /** The children that need no host: all but resources. Without a node, the connections. */
  childrenOf(node?: TreeNode, showPools = this.isOn(SHOW_POOLS)): TreeNode[] {
    switch (node?.kind) {
      case undefined:
        return this.connections.map(({ id }) => ({ kind: 'connection', connection: id }));
      case 'connection':
        return this.configurationsOf(node.connection).map(({ id }) => ({ ...node, kind: 'subsystem', subsystem: id }));
      case 'subsystem':
        return this.inventory
          .poolsOf(node.connection, this.familyOf(node))
          .flatMap<TreeNode>(({ id }) => (showPools ? { ...node, kind: 'pool', pool: id } : this.filtersIn(node, id)));
      case 'pool':
        return this.filtersIn(node, node.pool);
      case 'filter':
        return this.filtersIn(node, node.filter);
      case 'resource':
        return [];
    }
  }

  /** Not known for a resource, which may show in many places. */
  parentOf(node: TreeNode): TreeNode | undefined {
    if (node.kind === 'connection' || node.kind === 'resource') return undefined;
    if (node.kind === 'subsystem') return { kind: 'connection', connection: node.connection };
    const address = addressOf(node);
    const filter = node.kind === 'filter' ? this.inventory.filter(node.filter) : undefined;
    if (filter && filter.parent !== filter.pool) return { ...address, kind: 'filter', filter: filter.parent };
    if (filter && this.isOn(SHOW_POOLS)) return { ...address, kind: 'pool', pool: filter.pool };
    return { ...address, kind: 'subsystem' };
  }

  /** From its connection down to the node. */
  trailOf(node: TreeNode): TreeNode[] {
    const parent = this.parentOf(node);
    return parent ? [...this.trailOf(parent), node] : [node];
  }

  private filtersIn(address: SubsystemAddress, parent: string): FilterNode[] {
    return this.inventory.filtersIn(parent).map(({ id }) => ({ ...addressOf(address), kind: 'filter', filter: id }));
  }
}
