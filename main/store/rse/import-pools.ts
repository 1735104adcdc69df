import { foldName } from '../../../app/profiles/names';
import { quoted } from '../../../app/text/printable';
import { importFilters, isStockFilter, skipFilters } from './import-filters';
import { ALREADY_THERE, type ImportRun, settleName } from './import-run';
import { FILES, type PoolPlan, PROCESSES } from './plan-pools';
import type { RseFilter } from './source';

const STOCK_NAMES = new Map([
  [FILES, 'My Home and Root'],
  [PROCESSES, 'All Processes and My Processes'],
]);

/** Imports pools. Each shows under the connections that referred to it in RSE, and under no others. */
export class PoolImporter {
  /** The ids of the named pools, by profile. Kept here, as the inventory would sort them again after each edit. */
  private readonly named = new Map<string, Map<string, string>>();

  constructor(private readonly run: ImportRun) {}

  import(plan: PoolPlan): void {
    const { run } = this;
    const { source, family, owner } = plan;
    const stock = STOCK_NAMES.get(family);
    const isStock = (filter: RseFilter): boolean => stock !== undefined && isStockFilter(filter, source);
    const filters = source.filters.filter((filter) => !isStock(filter));
    skipFilters(run, source.filters.filter(isStock), source.name, `Yonder has its own ${stock}.`);
    if (filters.length === 0 && (source.isDefault || owner !== undefined)) {
      run.skip('pool', source.name, source.filters.length === 0 ? 'It is empty.' : "It has only RSE's stock filters.");
    } else if (owner === undefined) {
      this.importNamed(plan, filters);
    } else {
      this.importPrivate(plan, filters, owner);
    }
  }

  private fill(id: string, name: string, family: string, filters: RseFilter[]): void {
    const { inventory } = this.run.editor;
    importFilters(this.run, filters, id, name, inventory.filtersIn(inventory.defaultPool(family).id));
  }

  private importPrivate({ source, family }: PoolPlan, filters: RseFilter[], owner: string): void {
    const { editor, report } = this.run;
    const { id, name } = editor.inventory.privatePool(owner, family);
    const [before, line] = [report.filters, report.added.length];
    this.fill(id, name, family, filters);
    if (report.filters === before) {
      this.run.skip('pool', source.name, 'It has no filter to add.');
    } else {
      report.pools++;
      report.added.splice(line, 0, `Private pool of ${quoted(name)} for ${quoted(family)}`);
    }
  }

  private importNamed(plan: PoolPlan, filters: RseFilter[]): void {
    const { run } = this;
    const { source, family, users } = plan;
    const pool = run.attempt('pool', source.name, () => this.findOrAdd(plan));
    if (!pool) {
      skipFilters(run, filters, source.name, 'Its pool was skipped.');
      return;
    }
    this.fill(pool.id, pool.name, family, filters);
    for (const user of users) {
      const { inventory } = run.editor;
      if (inventory.poolsOf(user, family).some(({ id }) => id === pool.id)) continue;
      run.report.added.push(`Reference of ${quoted(inventory.connection(user)?.name ?? user)} to ${quoted(pool.name)}`);
      run.editor.setPoolUse(pool.id, user, true);
    }
  }

  private findOrAdd({ source, profile: from, name: wanted, family }: PoolPlan): { id: string; name: string } {
    const { editor, report } = this.run;
    const profile = this.run.profileId(from);
    const keyOf = (ofFamily: string, name: string): string => `${ofFamily}\n${foldName(name)}`;
    const ids =
      this.named.get(profile) ??
      new Map(
        editor.inventory.pools
          .filter((pool) => pool.role === 'named' && pool.profile === profile)
          .map((pool) => [keyOf(pool.family, pool.name), pool.id]),
      );
    this.named.set(profile, ids);
    const { name, existing } = settleName(
      wanted,
      (candidate) => ids.get(keyOf(family, candidate)),
      () => true,
    );
    if (existing) {
      this.run.skip('pool', source.name, ALREADY_THERE);
      return { id: existing, name };
    }
    const id = editor.addPool({ name, family, profile });
    ids.set(keyOf(family, name), id);
    report.pools++;
    report.added.push(`Pool ${quoted(name)} for ${quoted(family)}`);
    return { id, name };
  }
}
