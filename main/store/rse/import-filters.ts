import type { Filter } from '../../../app/profiles/model';
import { foldName } from '../../../app/profiles/names';
import { quoted } from '../../../app/text/printable';
import { ALREADY_THERE, type ImportRun, settleName } from './import-run';
import type { RseFilter, RsePool } from './source';

// RSE writes the home folder of the machine that it ran on into Local's My Home.
const LOCAL_HOME =
  /^(\/root|(\/export|\/usr|\/var|[a-z]:)?[\\/](home|Users|Documents and Settings)[\\/][^\\/]+)[\\/]\*$/i;
const STOCK = new Map([
  ['My Home', './*'],
  ['Root', '/*'],
  ['Drives', '*'],
  ['All Processes', '*|*|*| |*|*|0|-1'],
  ['My Processes', '*|${user.id}|*| |*|*|0|-1'],
]);

/** Whether it is one of the filters that RSE starts a pool of files or processes with, unchanged. */
export function isStockFilter({ name, strings, filters, prompting }: RseFilter, pool: RsePool): boolean {
  const [only, another] = strings;
  if (!pool.isDefault || only === undefined || another !== undefined || prompting || filters.length > 0) return false;
  return (
    only === STOCK.get(name) || (name === 'My Home' && pool.configuration === 'local.files' && LOCAL_HOME.test(only))
  );
}

function isSameFilter(existing: Filter, { type, prompting, strings }: RseFilter): boolean {
  return (
    existing.type === type &&
    Boolean(existing.prompting) === prompting &&
    JSON.stringify(existing.strings) === JSON.stringify(strings)
  );
}

/** One entry for each, the nested ones too. `trail` names their parent. */
export function skipFilters(run: ImportRun, filters: RseFilter[], trail: string, reason: string): void {
  for (const filter of filters) {
    run.skip('filter', `${trail}/${filter.name}`, reason);
    skipFilters(run, filter.filters, `${trail}/${filter.name}`, reason);
  }
}

/** `beside` are filters of another pool that show next to these, and whose names are therefore taken. */
export function importFilters(
  run: ImportRun,
  filters: RseFilter[],
  parentId: string,
  trail: string,
  beside: Filter[] = [],
): void {
  if (filters.length === 0) return;
  const { editor, report } = run;
  const byName = new Map([...beside, ...editor.inventory.filtersIn(parentId)].map((one) => [foldName(one.name), one]));
  for (const filter of filters) {
    const path = `${trail}/${filter.name}`;
    const { name, existing } = settleName(
      filter.name,
      (candidate) => byName.get(foldName(candidate)),
      // What is nested must not get into another pool, which reaches other hosts.
      (holder) => isSameFilter(holder, filter) && (holder.parent === parentId || filter.filters.length === 0),
    );
    if (existing) run.skip('filter', path, ALREADY_THERE);
    const id =
      existing?.id ??
      run.attempt('filter', path, () => {
        const { type, strings, prompting } = filter;
        const added = editor.addFilter(parentId, { name, type, strings, prompting });
        byName.set(foldName(name), editor.inventory.filter(added) as Filter);
        report.filters++;
        report.added.push(`Filter ${quoted(name)} in ${quoted(trail)}`);
        return added;
      });
    if (id === undefined) skipFilters(run, filter.filters, path, 'The filter that it is in was skipped.');
    else importFilters(run, filter.filters, id, `${trail}/${name}`);
  }
}
