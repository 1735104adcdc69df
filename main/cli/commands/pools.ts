import type { Command } from 'commander';
import { exportPool } from '../../../app/profiles/exchange';
import type { Pool } from '../../../app/profiles/model';
import { counted, quoted } from '../../../app/text/printable';
import { listNames } from '../../core/delete';
import { poolOf } from '../../core/lookup';
import type { Host } from '../../host/host';
import { type CliRequest, withHost } from '../context';
import { connectionNamed, familyNamed, onePool, profileName, profileNamed } from '../lookup';
import { columns } from '../terminal';
import { addImportCommand, writeExport } from './exchange';

interface PoolOptions {
  subsystem?: string;
  profile?: string;
}

interface PoolDescription extends Pick<Pool, 'id' | 'name' | 'role' | 'profile'> {
  subsystem: string;
  filters: string[];
  connections: string[];
}

function poolsFor(host: Host, { subsystem, profile }: PoolOptions): Pool[] {
  const family = subsystem === undefined ? undefined : familyNamed(host, subsystem);
  const profileId = profile === undefined ? undefined : profileNamed(host, profile).id;
  return host.explorer.inventory.pools.filter(
    (pool) => pool.family === (family ?? pool.family) && pool.profile === (profileId ?? pool.profile),
  );
}

function describe(host: Host, { id, name, role, family, profile }: Pool): PoolDescription {
  const { inventory, state } = host.explorer;
  return {
    id,
    name,
    subsystem: state.catalog.configurations.find(({ filterFamily }) => filterFamily === family)?.name ?? family,
    profile: profileName(host, profile),
    role,
    filters: inventory.filtersIn(id).map((filter) => filter.name),
    connections: inventory.usersOf(id).map((connection) => connection.name),
  };
}

async function add(
  { host, client }: CliRequest,
  name: string,
  { subsystem = '', profile }: PoolOptions,
): Promise<void> {
  const fields = {
    name,
    family: familyNamed(host, subsystem),
    profile: profile === undefined ? undefined : profileNamed(host, profile).id,
  };
  const { result: id } = await host.edit((editor) => editor.addPool(fields));
  client.print(describe(host, poolOf(host, id)), [`Added the pool ${quoted(name)}.`]);
}

async function use(
  { host, client }: CliRequest,
  name: string,
  names: string[],
  options: PoolOptions,
  used: boolean,
): Promise<void> {
  const pool = onePool(poolsFor(host, options), name);
  const ids = names.map((connection) => connectionNamed(host, connection).id);
  await host.edit((editor) => {
    for (const id of ids) editor.setPoolUse(pool.id, id, used);
  });
  const described = describe(host, pool);
  client.print(described, [`${quoted(pool.name)} is used by ${listNames(described.connections) || 'no connection'}.`]);
}

async function remove({ host, client }: CliRequest, name: string, options: PoolOptions): Promise<void> {
  const pool = onePool(poolsFor(host, options), name);
  const described = describe(host, pool);
  await host.edit((editor) => editor.removePool(pool.id));
  client.print(described, [
    `Removed the pool ${quoted(pool.name)}, which ${listNames(described.connections) || 'no connection'} used.`,
  ]);
}

async function list({ host, client }: CliRequest, options: PoolOptions): Promise<void> {
  const pools = poolsFor(host, options).map((pool) => describe(host, pool));
  const rows = pools.map(({ name, subsystem, profile, role, filters, connections }) => [
    name,
    subsystem,
    profile,
    counted(filters.length, 'filter'),
    role === 'default' ? 'every connection' : listNames(connections),
  ]);
  client.print(pools, columns(rows));
}

export function addPoolCommands(program: Command): void {
  const pool = program.command('pool').description('manage filter pools, and who uses them');
  const narrowed = (usage: string, description: string): Command =>
    pool
      .command(usage)
      .description(description)
      .option('--subsystem <subsystem>', 'only its pools')
      .option('--profile <profile>', 'only its pools');
  pool
    .command('add <name>')
    .description('add an empty pool')
    .requiredOption('--subsystem <subsystem>', 'such as Files')
    .option('--profile <profile>')
    .action((name: string, options: PoolOptions, command: Command) =>
      withHost(command, (request) => add(request, name, options)),
    );
  for (const [verb, description] of [
    ['use', "show the pool's filters under these connections"],
    ['unuse', 'stop showing them there'],
  ] as const) {
    narrowed(`${verb} <name> <connections...>`, description).action(
      (name: string, names: string[], options: PoolOptions, command: Command) =>
        withHost(command, (request) => use(request, name, names, options, verb === 'use')),
    );
  }
  narrowed('rm <name>', 'remove a pool with its filters').action(
    (name: string, options: PoolOptions, command: Command) =>
      withHost(command, (request) => remove(request, name, options)),
  );
  narrowed('ls', 'list pools').action((options: PoolOptions, command: Command) =>
    withHost(command, (request) => list(request, options)),
  );
  narrowed('export <name> [file]', 'write a pool as one file, or to standard output').action(
    (name: string, file: string | undefined, options: PoolOptions, command: Command) =>
      withHost(command, (request) =>
        writeExport(
          request,
          exportPool(request.host.explorer.inventory, onePool(poolsFor(request.host, options), name).id),
          file,
        ),
      ),
  );
  addImportCommand(pool, 'import an exported pool');
}
