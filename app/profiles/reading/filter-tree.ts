import { quoted } from '../../text/printable';
import { defaultPoolId } from '../ids';
import type { Filter, Pool } from '../model';
import { FILTER } from '../objects';
import type { FilterRow, ObjectIndex } from './object-index';
import { byOrder } from './table';

export const DEEPEST_FILTER = 32;

/**
 * Which filter is in which. A merge can leave a filter without its parent, or inside itself.
 * Such a stray is shown at the top of a pool, with all that is in it.
 */
export class FilterTree {
  /** The pool that shows it, by the id of each stray. */
  private known?: Map<string, string>;

  constructor(
    private readonly index: ObjectIndex,
    private readonly findPool: (id: string) => Pool | undefined,
  ) {}

  get(id: string): Filter | undefined {
    const row = this.row(id);
    if (!row) return undefined;
    const { name, type, strings, icon, prompting, locked } = row.data;
    const pool = this.ancestorsOf(id).pop() ?? '';
    return { id, name, pool, parent: this.parentOf(row), type, strings, icon, prompting, locked };
  }

  /** From its parent up to its pool. A pool has none. */
  ancestorsOf(id: string): string[] {
    const ancestors: string[] = [];
    for (let row = this.row(id); row; row = this.row(this.parentOf(row))) ancestors.push(this.parentOf(row));
    return ancestors;
  }

  rowsIn(parentId: string): FilterRow[] {
    const { strays } = this;
    const children = this.index.table(FILTER).where('parent', parentId);
    const taken = [...strays].flatMap(([id, pool]) => (pool === parentId && this.row(id)) || []);
    return [...children.filter(({ id }) => !strays.has(id)), ...taken].sort(byOrder);
  }

  /** All that is in it at any depth, each before what is in that. */
  rowsBelow(parentId: string): FilterRow[] {
    return this.rowsIn(parentId).flatMap((row) => [row, ...this.rowsBelow(row.id)]);
  }

  /** The ids of all that has a filter in it. */
  parents(): Set<string> {
    return new Set([...this.index.table(FILTER).rows.values()].map((row) => this.parentOf(row)));
  }

  get problems(): string[] {
    return [...this.strays].map(([id, pool]) => {
      const where = quoted(this.findPool(pool)?.name ?? pool);
      return `The filter ${quoted(this.row(id)?.data.name ?? id)} has lost its place, and shows in the pool ${where}.`;
    });
  }

  /** Follows a change of one object, without a new search for strays where it can't have made one. */
  changed(id: string, before: FilterRow | undefined): void {
    const { known } = this;
    if (!known) return;
    const row = this.row(id);
    if (row && before?.profile === row.profile && before.data.parent === row.data.parent) return;
    known.delete(id);
    const isParent = this.index.table(FILTER).has('parent', id) || [...known.values()].includes(id);
    if (isParent || (row && (!this.hasParent(row) || this.ancestorsOf(id).length > DEEPEST_FILTER))) {
      this.known = undefined;
    }
  }

  private row(id: string): FilterRow | undefined {
    return this.index.table(FILTER).rows.get(id);
  }

  private parentOf(row: FilterRow): string {
    return this.strays.get(row.id) ?? row.data.parent;
  }

  private hasParent({ profile, data }: FilterRow): boolean {
    return (this.row(data.parent)?.profile.id ?? this.findPool(data.parent)?.profile) === profile.id;
  }

  private get strays(): Map<string, string> {
    this.known ??= this.findStrays();
    return this.known;
  }

  private findStrays(): Map<string, string> {
    const strays = new Map<string, string>();
    const depths = new Map<FilterRow, number>();
    for (const start of this.index.table(FILTER).rows.values()) {
      if (!this.row(start.data.parent) && this.hasParent(start)) continue;
      const path = new Set<FilterRow>();
      let row: FilterRow | undefined = start;
      for (; row && !depths.has(row); row = this.row(row.data.parent)) {
        path.add(row);
        const parent = this.row(row.data.parent);
        if (this.hasParent(row) && !(parent && path.has(parent))) continue;
        strays.set(row.id, this.shelterOf(row));
        break;
      }
      let depth = (row && depths.get(row)) ?? 0;
      for (const step of [...path].reverse()) {
        if (depth === DEEPEST_FILTER) strays.set(step.id, this.shelterOf(step));
        depth = (depth % DEEPEST_FILTER) + 1;
        depths.set(step, depth);
      }
    }
    return strays;
  }

  private shelterOf({ profile, data }: FilterRow): string {
    const pool = data.pool === undefined || this.row(data.pool) ? undefined : this.findPool(data.pool);
    return pool?.profile === profile.id ? pool.id : defaultPoolId(data.family ?? this.index.families[0] ?? 'files');
  }
}
