import type { Command } from 'commander';
import { YonderError } from '../../../app/errors';
import type { Filter, Pool } from '../../../app/profiles/model';
import { quoted } from '../../../app/text/printable';
import type { SubsystemAddress } from '../../../app/tree/nodes';
import { paneOf } from '../../core/filter-form';
import { filterOf, poolOf } from '../../core/lookup';
import type { Host } from '../../host/host';
import { type CliRequest, withHost } from '../context';
import { allNamed, oneNamed, onePool } from '../lookup';
import { findNode } from '../nodes';
import { columns } from '../terminal';

interface FilterOptions {
  pool?: string;
  type?: string;
  prompting?: boolean;
}

/** A subsystem, or a filter in one, whose nested filters are meant. */
interface Place extends SubsystemAddress {
  filter?: string;
}

async function placeAt(request: CliRequest, path: string): Promise<Place> {
  const node = await findNode(request, path);
  if (node.kind !== 'subsystem' && node.kind !== 'filter')
    throw new YonderError('usage', `${quoted(path)} is not CONNECTION/SUBSYSTEM, as in Local/Files.`);
  if (request.host.connection(node.connection).origin === 'ad-hoc')
    throw new YonderError('not-found', `Filters need a saved connection, and ${quoted(path)} names none.`);
  return node;
}

function poolAt({ explorer }: Host, place: Place, name: string): Pool {
  const family = explorer.familyOf(place);
  const used = explorer.inventory.poolsOf(place.connection, family);
  return onePool(
    allNamed(used, name).length > 0
      ? used
      : explorer.inventory.pools.filter((pool) => pool.family === family && pool.role !== 'private'),
    name,
  );
}

function filtersAt(host: Host, place: Place, pool: string | undefined): Filter[] {
  const { inventory } = host.explorer;
  if (place.filter !== undefined) return inventory.filtersIn(place.filter);
  const pools =
    pool === undefined
      ? inventory.poolsOf(place.connection, host.explorer.familyOf(place))
      : [poolAt(host, place, pool)];
  return pools.flatMap(({ id }) => inventory.filtersIn(id));
}

function describe(
  host: Host,
  place: Place,
  filter: Filter,
): { name: string; pool: string; strings: string[]; type: string; prompting?: boolean } {
  const { name, strings, prompting } = filter;
  return {
    name,
    pool: poolOf(host, filter.pool).name,
    strings,
    type: host.explorer.filterTypeOf(place, filter).id,
    prompting,
  };
}

/** The type that was asked for, or else the first whose pane reads all the strings. A mix of types gets the default. */
async function typeFor(
  host: Host,
  place: Place,
  strings: string[],
  wanted: string | undefined,
): Promise<string | undefined> {
  const types = host.explorer.configuration(place.subsystem)?.filterTypes ?? [];
  const errors = new Map<string, unknown>();
  const understood = new Set<string>();
  for (const { id } of wanted === undefined ? types : [oneNamed('filter type', types, wanted)]) {
    const pane = await paneOf(host, place, id);
    let readsAll = true;
    for (const text of strings) {
      try {
        await pane.parse(text);
        understood.add(text);
      } catch (error) {
        readsAll = false;
        if (!errors.has(text)) errors.set(text, error);
      }
    }
    if (readsAll) return id;
  }
  for (const [text, error] of errors) if (!understood.has(text)) throw error;
  return types[0]?.id;
}

async function add(
  request: CliRequest,
  path: string,
  name: string,
  strings: string[],
  options: FilterOptions,
): Promise<void> {
  const { host, client } = request;
  const place = await placeAt(request, path);
  const type = await typeFor(host, place, strings, options.type);
  const pool =
    options.pool === undefined
      ? host.explorer.inventory.privatePool(place.connection, host.explorer.familyOf(place))
      : poolAt(host, place, options.pool);
  const { result: id } = await host.edit((editor) => {
    if (pool.role === 'named') editor.setPoolUse(pool.id, place.connection, true);
    return editor.addFilter(place.filter ?? pool.id, { name, type, strings, prompting: options.prompting });
  });
  client.print(describe(host, place, filterOf(host, id)), [`Added the filter ${quoted(name)}.`]);
}

async function remove(request: CliRequest, path: string, name: string, options: FilterOptions): Promise<void> {
  const { host, client } = request;
  const place = await placeAt(request, path);
  const filters = filtersAt(host, place, options.pool);
  if (allNamed(filters, name).length > 1)
    throw new YonderError('conflict', `Several pools have a filter ${quoted(name)}. Choose one with --pool.`);
  const filter = oneNamed('filter', filters, name);
  const described = describe(host, place, filter);
  await host.edit((editor) => editor.removeFilter(filter.id));
  client.print(described, [`Removed the filter ${quoted(filter.name)}.`]);
}

async function list(request: CliRequest, path: string, options: FilterOptions): Promise<void> {
  const { host, client } = request;
  const place = await placeAt(request, path);
  const filters = filtersAt(host, place, options.pool).map((filter) => describe(host, place, filter));
  client.print(filters, columns(filters.map(({ name, pool, strings }) => [name, pool, strings.join('  ')])));
}

export function addFilterCommands(program: Command): void {
  const filter = program.command('filter').description('add, remove and list the filters of CONNECTION/SUBSYSTEM');
  filter
    .command('add <subsystem> <name> <strings...>')
    .description('add a filter; under CONNECTION/SUBSYSTEM/FILTER it is nested')
    .option('--pool <pool>', "the default is the connection's private pool")
    .option('--type <type>', 'the filter type')
    .option('--prompting', 'ask each time it is expanded')
    .action((path: string, name: string, strings: string[], options: FilterOptions, command: Command) =>
      withHost(command, (request) => add(request, path, name, strings, options)),
    );
  filter
    .command('rm <subsystem> <name>')
    .description('remove a filter from its pool')
    .option('--pool <pool>')
    .action((path: string, name: string, options: FilterOptions, command: Command) =>
      withHost(command, (request) => remove(request, path, name, options)),
    );
  filter
    .command('ls <subsystem>')
    .description('list the filters that show there')
    .option('--pool <pool>')
    .action((path: string, options: FilterOptions, command: Command) =>
      withHost(command, (request) => list(request, path, options)),
    );
}
