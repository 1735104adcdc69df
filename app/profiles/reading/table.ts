import { compareText } from '../../text/natural-order';
import type { Profile } from '../model';

/** A valid object of an active profile. */
export interface Row<Data> {
  id: string;
  profile: Profile;
  data: Data;
  /** Not stored yet. */
  virtual?: boolean;
}

type Ordered = Pick<Row<{ order?: number }>, 'id' | 'data'>;

export function byOrder(a: Ordered, b: Ordered): number {
  return (a.data.order ?? 0) - (b.data.order ?? 0) || compareText(a.id, b.id);
}

/** Rows by id and by other keys. Each grouping is built on first use, and then follows every change. */
export class Table<Data, Grouping extends string> {
  readonly rows = new Map<string, Row<Data>>();
  private readonly groupings = new Map<Grouping, Map<string, Set<Row<Data>>>>();

  constructor(private readonly keys: Record<Grouping, (row: Row<Data>) => string>) {}

  add(row: Row<Data>): void {
    this.rows.set(row.id, row);
    for (const [grouping, groups] of this.groupings) this.file(row, grouping, groups);
  }

  delete(id: string): void {
    const row = this.rows.get(id);
    if (!row) return;
    this.rows.delete(id);
    for (const [grouping, groups] of this.groupings) groups.get(this.keys[grouping](row))?.delete(row);
  }

  where(grouping: Grouping, key: string): Row<Data>[] {
    return [...(this.groupsOf(grouping).get(key) ?? [])];
  }

  has(grouping: Grouping, key: string): boolean {
    return Boolean(this.groupsOf(grouping).get(key)?.size);
  }

  private groupsOf(grouping: Grouping): Map<string, Set<Row<Data>>> {
    let groups = this.groupings.get(grouping);
    if (!groups) {
      groups = new Map();
      for (const row of this.rows.values()) this.file(row, grouping, groups);
      this.groupings.set(grouping, groups);
    }
    return groups;
  }

  private file(row: Row<Data>, grouping: Grouping, groups: Map<string, Set<Row<Data>>>): void {
    const key = this.keys[grouping](row);
    groups.set(key, (groups.get(key) ?? new Set<Row<Data>>()).add(row));
  }
}
