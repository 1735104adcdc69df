import { YonderError } from '../../errors';
import { printable } from '../../text/printable';
import { COMPILE_COMMAND, USER_ACTION } from '../../user-actions/model';
import { withoutConflictMark } from '../conflicts';
import type { Editor } from '../editor';
import { aliasOf, isOwnId, isValidId, parsePoolId, privatePoolId } from '../ids';
import type { ImportReport } from '../import-report';
import { sameJson } from '../json';
import { OWN_PROFILE_ID, type StoredObject } from '../model';
import { foldName, freeName, nameProblem } from '../names';
import {
  CONNECTION,
  dataProblem,
  describeObject,
  FILTER,
  FILTER_POOL,
  isBuiltinType,
  kindOf,
  nameOf,
  POOL_REFERENCE,
  sizeProblem,
} from '../objects';
import { DEEPEST_FILTER } from '../reading/filter-tree';
import { nameKey } from '../reading/object-index';
import { byOrder } from '../reading/table';
import { isStoredObject } from '../versioned-file';
import { holderOf } from '../workspace';

type Entry = StoredObject & { id: string };

const ALREADY_THERE = 'It is already there.';

/** One import of an exported profile or pool. Objects keep their ids, which is how they are known the next time. */
export class Import {
  private readonly report: ImportReport = { connections: 0, filters: 0, pools: 0, added: [], skipped: [] };
  /** By an id in the file, the id of the equal thing that was here before. */
  private readonly matches = new Map<string, string>();
  private profileId?: string;

  /** Without `profileName`, all goes into the own profile. */
  constructor(
    private readonly editor: Editor,
    private readonly profileName: string | undefined,
  ) {}

  run(objects: [string, unknown][]): ImportReport {
    const entries = objects.flatMap(([id, object]) => this.checked(id, object) ?? []).sort(byOrder);
    const ofType = (wanted: string): Entry[] => entries.filter(({ type }) => type === wanted);
    for (const entry of ofType(CONNECTION)) this.addConnection(entry);
    for (const entry of ofType(FILTER_POOL)) this.addPool(entry);
    this.addFilters(ofType(FILTER));
    for (const entry of ofType(POOL_REFERENCE)) this.addReference(entry);
    for (const entry of entries.filter(({ type }) => !isBuiltinType(type))) {
      if (!this.isNew(entry) || !this.add(entry, {}, this.profile())) continue;
      if (entry.type === USER_ACTION || entry.type === COMPILE_COMMAND)
        this.report.commands = (this.report.commands ?? 0) + 1;
    }
    return this.report;
  }

  private checked(id: string, object: unknown): Entry | undefined {
    if (!isStoredObject(object)) return this.skip({ id, type: 'object', data: {} }, 'It needs a type and data.');
    const entry = { ...withoutConflictMark(object), id };
    const problem = isValidId(id) ? (sizeProblem(object) ?? dataProblem(object)) : 'its id is not allowed';
    return problem ? this.skip(entry, `It is not valid: ${problem}.`) : entry;
  }

  private skip(entry: Entry, reason: string): undefined {
    this.report.skipped.push({ kind: kindOf(entry.type), name: printable(nameOf(entry.id, entry)), reason });
    return undefined;
  }

  /** Skips it if it isn't. */
  private isNew(entry: Entry): boolean {
    const { inventory } = this.editor;
    const { id } = entry;
    if (holderOf(inventory.workspace, id) || inventory.filter(id)) this.skip(entry, ALREADY_THERE);
    else if (isOwnId(id) && !(entry.type === FILTER && id.startsWith('default:'))) {
      this.skip(entry, aliasOf(id) ? 'An import cannot change a host of your ssh config.' : 'Its id is not allowed.');
    } else return true;
    return false;
  }

  private add(entry: Entry, changes: StoredObject['data'], profileId: string): boolean {
    const { id, ...rest } = entry;
    const object = { ...rest, data: { ...entry.data, ...changes } };
    try {
      this.editor.putObject(id, object, profileId);
    } catch (error) {
      if (!(error instanceof YonderError)) throw error;
      this.skip(entry, error.message);
      return false;
    }
    this.report.added.push(describeObject(id, object));
    return true;
  }

  /** The active private profile of that name, or a new one. It is made when the first thing needs it. */
  private profile(): string {
    const { editor, profileName } = this;
    if (profileName === undefined) return OWN_PROFILE_ID;
    if (this.profileId) return this.profileId;
    const { profiles } = editor.inventory.workspace;
    const named = (name: string): (typeof profiles)[number] | undefined =>
      profiles.find((profile) => foldName(profile.name) === foldName(name));
    const isUnfit = (name: string): boolean => named(name)?.active === false || Boolean(named(name)?.shared);
    const name = freeName(nameProblem(profileName, []) ? 'Imported' : profileName.trim(), isUnfit);
    this.profileId = named(name)?.id ?? editor.addProfile(name);
    return this.profileId;
  }

  /** The id here of what the file calls `id`. */
  private resolve(id: unknown): string {
    const { family, owner } = parsePoolId(String(id)) ?? {};
    if (family && owner) return privatePoolId(this.matches.get(owner) ?? owner, family);
    return this.matches.get(String(id)) ?? String(id);
  }

  private addConnection(entry: Entry): void {
    if (!this.isNew(entry)) return;
    const { inventory } = this.editor;
    const { host, port, systemType } = entry.data;
    const wanted = String(entry.data.name);
    const same = inventory.connectionNamed(wanted);
    if (same && same.host === host && same.port === port && same.systemType === systemType) {
      this.matches.set(entry.id, same.id);
      this.skip(entry, ALREADY_THERE);
      return;
    }
    const name = freeName(wanted, (other) => Boolean(inventory.connectionNamed(other)));
    if (this.add(entry, { name }, this.profile())) this.report.connections++;
  }

  private addPool(entry: Entry): void {
    if (parsePoolId(entry.id)) {
      // A default or private pool is there without being added.
      if (!this.editor.inventory.pool(this.resolve(entry.id))) this.skip(entry, 'Its connection is not here.');
      return;
    }
    if (!this.isNew(entry)) return;
    const profile = this.profile();
    const pools = this.editor.inventory.index.table(FILTER_POOL);
    const isTaken = (name: string): boolean => pools.has('name', nameKey(name, profile, String(entry.data.family)));
    if (this.add(entry, { name: freeName(String(entry.data.name), isTaken) }, profile)) this.report.pools++;
  }

  /** Each after its parent. */
  private addFilters(entries: Entry[]): void {
    let waiting = entries;
    for (let depth = 0; depth < DEEPEST_FILTER; depth++) {
      const ids = new Set(waiting.map(({ id }) => id));
      const isReady = ({ data }: Entry): boolean => !ids.has(String(data.parent));
      for (const entry of waiting.filter(isReady)) this.addFilter(entry);
      waiting = waiting.filter((entry) => !isReady(entry));
    }
    for (const entry of waiting) this.skip(entry, 'It is nested too deeply, or inside itself.');
  }

  private addFilter(entry: Entry): void {
    if (!this.isNew(entry)) return;
    const { inventory } = this.editor;
    const filters = inventory.index.table(FILTER);
    const parent = this.resolve(entry.data.parent);
    const pool = inventory.pool(inventory.filter(parent)?.pool ?? parent);
    const wanted = String(entry.data.name);
    const same = filters
      .where('name', nameKey(wanted, parent))
      .find(({ data }) => sameJson(data.strings, entry.data.strings));
    if (same) this.matches.set(entry.id, same.id);
    if (same || !pool) {
      this.skip(entry, same ? ALREADY_THERE : 'Its filter pool or connection is not here.');
      return;
    }
    const name = freeName(wanted, (other) => filters.has('name', nameKey(other, parent)));
    const profile = filters.rows.get(parent)?.profile.id ?? pool.profile;
    if (this.add(entry, { name, parent, pool: pool.id, family: pool.family }, profile)) this.report.filters++;
  }

  private addReference(entry: Entry): void {
    const { inventory } = this.editor;
    const connection = inventory.connection(this.resolve(entry.data.connection));
    const pool = inventory.pool(this.resolve(entry.data.pool));
    if (!connection || pool?.role !== 'named') {
      this.skip(entry, 'Its filter pool or connection is not here.');
      return;
    }
    const named = { ...entry, data: { name: `${pool.name} on ${connection.name}` } };
    if (inventory.references('both', `${connection.id}\n${pool.id}`).length > 0) {
      this.skip(named, ALREADY_THERE);
      return;
    }
    this.editor.setPoolUse(pool.id, connection.id, true);
    this.report.added.push(describeObject(entry.id, named));
  }
}
