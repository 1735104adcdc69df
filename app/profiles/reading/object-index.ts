import { YonderError } from '../../errors';
import type { ConfigurationDeclaration } from '../../manifest/model';
import { quoted } from '../../text/printable';
import { defaultPoolId, parsePoolId } from '../ids';
import { OWN_PROFILE_ID, type Profile, type StoredObject, type Workspace } from '../model';
import { foldName } from '../names';
import {
  BUILTIN_TYPES,
  CONNECTION,
  type DataOf,
  describeObject,
  FILTER,
  FILTER_POOL,
  type ObjectType,
  objectProblem,
  POOL_REFERENCE,
} from '../objects';
import { holderOf } from '../workspace';
import { type Row, Table } from './table';

export type ConnectionRow = Row<DataOf<typeof CONNECTION>>;
export type FilterRow = Row<DataOf<typeof FILTER>>;
export type ReferenceRow = Row<DataOf<typeof POOL_REFERENCE>>;

/** The key of a name that is unique within `scope`. */
export function nameKey(name: string, ...scope: string[]): string {
  return [foldName(name), ...scope].join('\n');
}

/** The valid objects of the active profiles. Each type is checked on first use. */
export class ObjectIndex {
  readonly own: Profile;
  readonly families: string[];
  private readonly tables = {
    [CONNECTION]: new Table<DataOf<typeof CONNECTION>, 'name'>({ name: ({ data }) => foldName(data.name) }),
    [FILTER_POOL]: new Table<DataOf<typeof FILTER_POOL>, 'name' | 'owner'>({
      name: ({ id, data, profile }) => (parsePoolId(id) ? '' : nameKey(data.name, profile.id, data.family)),
      owner: ({ id }) => parsePoolId(id)?.owner ?? '',
    }),
    [FILTER]: new Table<DataOf<typeof FILTER>, 'name' | 'parent'>({
      name: ({ data }) => nameKey(data.name, data.parent),
      parent: ({ data }) => data.parent,
    }),
    [POOL_REFERENCE]: new Table<DataOf<typeof POOL_REFERENCE>, 'connection' | 'pool' | 'both'>({
      connection: ({ data }) => data.connection,
      pool: ({ data }) => data.pool,
      both: ({ data }) => `${data.connection}\n${data.pool}`,
    }),
  };
  private readonly loaded = new Set<string>();
  private readonly skipped = new Map<string, string>();

  constructor(
    readonly workspace: Workspace,
    private readonly configurations: ConfigurationDeclaration[],
  ) {
    const own = workspace.profiles.find(({ id }) => id === OWN_PROFILE_ID);
    if (!own) throw new YonderError('invalid', 'The workspace lacks your own profile.');
    this.own = own;
    this.families = [...new Set(configurations.map(({ filterFamily }) => filterFamily))];
  }

  table<Type extends ObjectType>(type: Type): ObjectIndex['tables'][Type] {
    if (!this.loaded.has(type)) this.load(type);
    return this.tables[type];
  }

  get problems(): string[] {
    for (const type of BUILTIN_TYPES) this.table(type);
    return [...this.skipped.values()];
  }

  /** Reads one object again, after it was written or removed. */
  refresh(id: string): void {
    this.skipped.delete(id);
    for (const table of Object.values(this.tables)) table.delete(id);
    const profile = holderOf(this.workspace, id);
    const object = profile?.objects[id];
    if (profile?.active && object && this.loaded.has(object.type)) this.admit(id, object, profile);
  }

  private load(type: ObjectType): void {
    this.loaded.add(type);
    for (const profile of this.workspace.profiles) {
      if (!profile.active) continue;
      for (const id in profile.objects) {
        const object = profile.objects[id];
        if (object?.type === type) this.admit(id, object, profile);
      }
    }
    if (type === FILTER) for (const family of this.families) this.addDefaultFilters(family);
  }

  private admit(id: string, object: StoredObject, profile: Profile): void {
    const table: { rows: Map<string, unknown>; add(row: Row<unknown>): void } = this.tables[object.type as ObjectType];
    const problem = table.rows.has(id) ? 'another profile has the same id' : objectProblem(id, object, profile);
    if (problem) {
      const what = `The ${describeObject(id, object)} of the profile ${quoted(profile.name)}`;
      this.skipped.set(id, `${what} is left out: ${problem}.`);
    } else {
      table.add({ id, profile, data: object.data });
    }
  }

  private addDefaultFilters(family: string): void {
    const pool = defaultPoolId(family);
    if (Object.hasOwn(this.own.objects, pool)) return;
    const filters = this.tables[FILTER];
    const declared = this.configurations.find(({ filterFamily }) => filterFamily === family)?.defaultFilters ?? [];
    declared.forEach((filter, order) => {
      const id = `${pool}:${filter.name}`;
      const data = { ...filter, parent: pool, pool, family, order };
      if (!filters.rows.has(id)) filters.add({ id, profile: this.own, data, virtual: true });
    });
  }
}
