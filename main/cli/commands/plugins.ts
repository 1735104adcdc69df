import type { Command } from 'commander';
import { YonderError } from '../../../app/errors';
import { counted, quoted } from '../../../app/text/printable';
import { changePlugin } from '../../core/plugins';
import { distPath } from '../../host/folders';
import { checkPlugin } from '../../plugins/registry';
import { type CliRequest, withHost } from '../context';
import { oneNamed } from '../lookup';
import { columns } from '../terminal';
import { addRepositoryCommands } from './plugin-repositories';

async function list({ host, client }: CliRequest): Promise<void> {
  const plugins = host.explorer.state.catalog.plugins.map(({ counts, ...plugin }) => ({
    ...plugin,
    ...counts,
    enabled: plugin.state !== 'disabled',
  }));
  const rows = plugins.map(({ id, version, name, origin, state, problems }) => [
    id,
    version,
    name,
    origin,
    state === 'installed' ? '' : state,
    problems.length > 0 ? counted(problems.length, 'problem') : '',
  ]);
  client.print(plugins, columns(rows));
}

async function check({ host, client }: CliRequest, folder: string): Promise<void> {
  const report = await checkPlugin(folder, host.plugins);
  const { contributions, actions, problems } = report;
  const lines = problems.map(({ file, line, severity, message }) => `${file}:${line}: ${severity}: ${message}`);
  client.print(report, [
    ...lines,
    `${counted(contributions, 'contribution')}, ${counted(actions, 'action')}, ${counted(problems.length, 'problem')}.`,
  ]);
  const errors = problems.filter(({ severity }) => severity === 'error');
  const [first] = errors;
  if (first)
    throw new YonderError(
      'invalid',
      `${quoted(folder)} has ${counted(errors.length, 'error')}, the first at ${first.file}:${first.line}: ${first.message}`,
    );
}

async function create({ client }: CliRequest, folder: string, options: { id?: string; name?: string }): Promise<void> {
  const { createPlugin } = await import('../../plugins/scaffold');
  const files = await createPlugin(folder, {
    ...options,
    templateFolder: distPath('plugin-template'),
    apiFolder: distPath('api'),
    schemaFile: distPath('plugin.schema.json'),
  });
  client.print({ folder, files }, [
    `Wrote ${counted(files.length, 'file')} to ${folder}. Try it with: yonder --plugin ${folder}`,
  ]);
}

export function addPluginCommands(program: Command): void {
  const plugin = program.command('plugin').description('list, install, write and publish plug-ins');
  plugin
    .command('ls')
    .description('list plug-ins, with their state')
    .action((_options, command: Command) => withHost(command, list));
  plugin
    .command('check <folder>')
    .description("read a plug-in's manifest and report its problems, without running its code")
    .action((folder: string, _options, command: Command) => withHost(command, (request) => check(request, folder)));
  plugin
    .command('new <folder>')
    .description('write a working TypeScript plug-in with a test')
    .option('--id <id>', "the default is the folder's name")
    .option('--name <name>')
    .action((folder: string, options: { id?: string; name?: string }, command: Command) =>
      withHost(command, (request) => create(request, folder, options)),
    );
  addRepositoryCommands(plugin);
  for (const change of ['enable', 'disable'] as const) {
    plugin
      .command(`${change} <id>`)
      .description(`${change} a plug-in`)
      .action((id: string, _options, command: Command) =>
        withHost(command, async (request) => {
          await changePlugin(request, oneNamed('plug-in', request.host.explorer.state.catalog.plugins, id).id, change);
          await list(request);
        }),
      );
  }
}
