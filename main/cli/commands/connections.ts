import type { Command } from 'commander';
import { YonderError } from '../../../app/errors';
import type { Connection } from '../../../app/profiles/model';
import { settingsToStore } from '../../../app/profiles/system-settings';
import { printable, quoted } from '../../../app/text/printable';
import { parseAddress, portProblem } from '../../../app/tree/address';
import { describeAddress } from '../../../app/tree/appearance';
import { loadNameCodec } from '../../connectors/names';
import { typesBesideSsh } from '../../core/connection-settings';
import { describeDiagnosis, diagnosisOf } from '../../core/connections';
import type { Host } from '../../host/host';
import { findConnection } from '../../host/locations';
import { type CliRequest, withHost } from '../context';
import { connectionNamed, oneNamed, parsePort, profileName, profileNamed } from '../lookup';
import { columns } from '../terminal';

interface AddOptions extends Pick<Connection, 'host' | 'user' | 'port' | 'charset' | 'description'> {
  type: string;
  key?: string;
  transport?: string;
  profile?: string;
  set?: string[];
}

function parseSetting(typed: string): [string, string] {
  const [, id, value] = /^([^=]+)=(.*)$/s.exec(typed) ?? [];
  if (id === undefined || value === undefined)
    throw new YonderError('usage', `--set takes NAME=VALUE, not ${quoted(typed)}.`);
  return [id.trim(), value.trim()];
}

function describe(host: Host, connection: Connection): object {
  const { name, systemType, user, port, identityFile, charset, transport, description, origin, offline, configured } =
    connection;
  const profile = origin === 'saved' ? profileName(host, connection.profile) : undefined;
  return {
    name,
    host: connection.host,
    systemType,
    user: user ?? configured?.user,
    port: port ?? configured?.port,
    hostName: configured?.hostName,
    identityFile,
    charset,
    transport,
    settings: connection.settings,
    description,
    origin,
    profile,
    offline,
  };
}

async function add({ host, client }: CliRequest, name: string, options: AddOptions): Promise<void> {
  const { charset, description, transport, key: identityFile } = options;
  const typed = parseAddress(options.host);
  const problem = portProblem(typed.port);
  if (problem) throw new YonderError('usage', problem);
  if (transport !== undefined && transport !== 'builtin' && transport !== 'system')
    throw new YonderError('usage', '--transport must be builtin or system.');
  await loadNameCodec(charset);
  const type = oneNamed(
    'system type',
    host.explorer.state.catalog.systemTypes.filter(({ id }) => id !== 'local'),
    options.type,
  );
  const settings = settingsToStore(type, Object.fromEntries((options.set ?? []).map(parseSetting)));
  const address = {
    host: typed.host,
    user: options.user ?? typed.user,
    port: options.port ?? (typed.port ? Number(typed.port) : undefined),
  };
  const profile = options.profile === undefined ? undefined : profileNamed(host, options.profile).id;
  const { result: id } = await host.edit((editor) =>
    editor.addConnection(
      { ...address, name, systemType: type.id, identityFile, charset, description, transport, settings },
      profile,
    ),
  );
  client.print(describe(host, host.connection(id)), [`Added the connection ${quoted(name)}.`]);
}

async function remove({ host, client }: CliRequest, name: string): Promise<void> {
  const connection = connectionNamed(host, name);
  const described = describe(host, connection);
  await host.edit((editor) => editor.removeConnection(connection.id));
  client.print(described, [`Removed the connection ${quoted(connection.name)}.`]);
}

async function list({ host, client }: CliRequest): Promise<void> {
  const { connections } = host.explorer;
  const rows = connections.map((connection) => [
    connection.name,
    connection.systemType,
    connection.origin === 'local' ? '' : describeAddress(connection),
    connection.origin === 'ssh-config' ? 'ssh config' : '',
  ]);
  client.print(
    connections.map((connection) => describe(host, connection)),
    columns(rows),
  );
}

async function diagnose({ host, client }: CliRequest, name: string): Promise<void> {
  const id = await findConnection(host, name);
  if (host.connection(id).origin === 'local') throw new YonderError('unsupported', 'Local has no link to diagnose.');
  if (typesBesideSsh(host.explorer).some((type) => type.id === host.connection(id).systemType))
    throw new YonderError('unsupported', `Only SSH links can be diagnosed, and ${printable(name)} has none.`);
  const steps = await diagnosisOf(host, id, client.ui);
  client.print(steps, describeDiagnosis(steps).trimEnd().split('\n'));
  const last = steps.filter(({ outcome }) => outcome === 'failed').at(-1);
  const isLoggedIn = steps.some((step) => step.name === 'Login' && step.outcome === 'ok');
  if (last && !isLoggedIn)
    throw new YonderError('failed', `${printable(name)} failed at the step ${quoted(last.name)}.`);
}

export function addConnectionCommands(program: Command): void {
  const connection = program.command('connection').description('add, remove, list and diagnose connections');
  connection
    .command('add <name>')
    .description('save a connection')
    .requiredOption('--host <host>', 'a name, an address, or a host of the ssh config')
    .option('--user <user>')
    .option('--port <port>', '', parsePort)
    .option('--type <type>', 'the system type', 'linux')
    .option('--key <file>', 'a private key')
    .option('--charset <charset>', 'of file names')
    .option('--transport <client>', 'builtin or system')
    .option('--set <name=value>', 'a setting of the system type; may be repeated', (one, all: string[] = []) => [
      ...all,
      one,
    ])
    .option('--description <text>')
    .option('--profile <profile>')
    .action((name: string, options: AddOptions, command: Command) =>
      withHost(command, (request) => add(request, name, options)),
    );
  connection
    .command('rm <name>')
    .description('remove a saved connection, with its own filters')
    .action((name: string, _options, command: Command) => withHost(command, (request) => remove(request, name)));
  connection
    .command('ls')
    .description('list connections, the hosts of the ssh config included')
    .action((_options, command: Command) => withHost(command, list));
  connection
    .command('diagnose <name>')
    .description('try a login, and show each step with its result and time')
    .action((name: string, _options, command: Command) => withHost(command, (request) => diagnose(request, name)));
}
