import type { ConfigurationDeclaration } from '../manifest/model';
import { compareNames, compareText } from '../text/natural-order';
import { defaultPoolId, parsePoolId, privatePoolId } from './ids';
import { type ConfigHost, type Connection, type Filter, OWN_PROFILE_ID, type Pool, type Workspace } from './model';
import { FILTER, FILTER_POOL, POOL_REFERENCE } from './objects';
import { ConnectionList } from './reading/connection-list';
import { FilterTree } from './reading/filter-tree';
import { ObjectIndex, type ReferenceRow } from './reading/object-index';
import { byOrder } from './reading/table';

const ROLES: Pool['role'][] = ['default', 'named', 'private'];

/** Default pools stay in the order of their subsystems. */
function comparePools(a: Pool, b: Pool): number {
  if (a.role !== b.role || a.role === 'default') return ROLES.indexOf(a.role) - ROLES.indexOf(b.role);
  return compareNames(a.name, b.name) || compareText(a.id, b.id);
}

/** How the active profiles read. Nothing is worked out before it is asked for, and results are not to be changed. */
export class Inventory {
  readonly index: ObjectIndex;
  readonly connectionList: ConnectionList;
  readonly filterTree: FilterTree;
  private answers = new Map<string, unknown>();

  constructor(
    readonly workspace: Workspace,
    configHosts: ConfigHost[],
    configurations: ConfigurationDeclaration[],
  ) {
    this.index = new ObjectIndex(workspace, configurations);
    this.connectionList = new ConnectionList(this.index, configHosts);
    this.filterTree = new FilterTree(this.index, (id) => this.pool(id));
  }

  /** Local first, then in natural order. */
  get connections(): Connection[] {
    return this.remember('connections', () => this.connectionList.all());
  }

  connection(id: string): Connection | undefined {
    return this.remember(`connection ${id}`, () => this.connectionList.get(id));
  }

  connectionNamed(name: string): Connection | undefined {
    return this.connectionList.named(name);
  }

  /** Default pools, named ones, then the private ones that are in use. */
  get pools(): Pool[] {
    return this.remember('pools', () => {
      const ids = new Set([...this.index.families.map(defaultPoolId), ...this.index.table(FILTER_POOL).rows.keys()]);
      for (const id of this.filterTree.parents()) ids.add(id);
      const pools = [...ids].flatMap((id) => this.pool(id) ?? []);
      return pools.sort(comparePools);
    });
  }

  pool(id: string): Pool | undefined {
    return this.remember(`pool ${id}`, () => {
      const { family, owner } = parsePoolId(id) ?? {};
      if (family && !owner) return this.defaultPool(family);
      if (family && owner && this.connection(owner)) return this.privatePool(owner, family);
      // This includes a private pool whose connection is gone, so that its filters can still be reached.
      const row = this.index.table(FILTER_POOL).rows.get(id);
      return row && { id, name: row.data.name, profile: row.profile.id, family: row.data.family, role: 'named' };
    });
  }

  defaultPool(family: string): Pool {
    return { id: defaultPoolId(family), name: 'Default', profile: OWN_PROFILE_ID, family, role: 'default' };
  }

  /** It has the name and the profile of its connection. */
  privatePool(connectionId: string, family: string): Pool {
    const { name = connectionId, profile = OWN_PROFILE_ID } = this.connection(connectionId) ?? {};
    return { id: privatePoolId(connectionId, family), name, profile, family, role: 'private', owner: connectionId };
  }

  /** The default pool, the referenced ones in their order, then the private pool. */
  poolsOf(connectionId: string, family: string): Pool[] {
    return this.remember(`poolsOf ${connectionId}\n${family}`, () => {
      const ids = new Set(this.references('connection', connectionId).map(({ data }) => data.pool));
      const referenced = [...ids].flatMap((id) => this.pool(id) ?? []);
      return [
        this.defaultPool(family),
        ...referenced.filter((pool) => pool.family === family && pool.role === 'named'),
        this.privatePool(connectionId, family),
      ];
    });
  }

  usersOf(poolId: string): Connection[] {
    const pool = this.pool(poolId);
    if (!pool) return [];
    if (pool.role === 'default') return this.connections;
    const ids = pool.owner ? [pool.owner] : this.references('pool', poolId).map(({ data }) => data.connection);
    const users = new Set(ids);
    return this.connections.filter(({ id }) => users.has(id));
  }

  /** In order. Only the own profile can attach a pool to a connection of another profile. */
  references(by: 'connection' | 'pool' | 'both', id: string): ReferenceRow[] {
    const counts = ({ profile, data }: ReferenceRow): boolean =>
      profile.id === OWN_PROFILE_ID ||
      (this.connection(data.connection)?.profile === profile.id && this.pool(data.pool)?.profile === profile.id);
    return this.index.table(POOL_REFERENCE).where(by, id).filter(counts).sort(byOrder);
  }

  filter(id: string): Filter | undefined {
    return this.remember(`filter ${id}`, () => this.filterTree.get(id));
  }

  /** The filters directly in a pool or a filter, in order. */
  filtersIn(parentId: string): Filter[] {
    return this.remember(`filtersIn ${parentId}`, () =>
      this.filterTree.rowsIn(parentId).flatMap(({ id }) => this.filter(id) ?? []),
    );
  }

  get problems(): string[] {
    return this.remember('problems', () => [...this.index.problems, ...this.filterTree.problems]);
  }

  /** For the editor: the object or the settings with this id have changed in the workspace. */
  refresh(id: string): void {
    const before = this.index.table(FILTER).rows.get(id);
    this.answers = new Map();
    this.index.refresh(id);
    this.filterTree.changed(id, before);
  }

  private remember<T>(question: string, work: () => T): T {
    if (!this.answers.has(question)) this.answers.set(question, work());
    return this.answers.get(question) as T;
  }
}
