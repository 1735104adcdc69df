import type { Command } from 'commander';
import { type CliRequest, collect, withHost } from '../context';

type Run = typeof import('./plugin-repositories-run');
type Work = (run: Run, request: CliRequest) => Promise<void>;

const perform = (command: Command, work: Work): Promise<void> =>
  withHost(command, async (request) => work(await import('./plugin-repositories-run'), request));

const YES = ['-y, --yes', 'agree that its code runs with your rights'] as const;
const FROM = ['--from <repository>', 'in place of the added repositories'] as const;

export function addRepositoryCommands(plugin: Command): void {
  plugin
    .command('publish <folders...>')
    .description('add plug-ins to a repository, which is made if it is missing')
    .requiredOption('--to <location>', "the repository's folder, here or on a host")
    .option('--category <name>', "in place of the manifest's; may repeat", collect)
    .action((folders: string[], options: { to: string; category?: string[] }, command: Command) =>
      perform(command, (run, request) => run.publishFolders(request, folders, options)),
    );
  plugin
    .command('available')
    .description('list what repositories offer, by category')
    .option(...FROM)
    .option('--category <name>', 'only this one')
    .action((options: { from?: string; category?: string }, command: Command) =>
      perform(command, (run, request) => run.listOffers(request, options)),
    );
  plugin
    .command('install <plugin>')
    .description('install ID or ID@VERSION from a repository, or else an archive or a folder')
    .option(...FROM)
    .option(...YES)
    .action((typed: string, options: { from?: string; yes?: boolean }, command: Command) =>
      perform(command, (run, request) => run.install(request, typed, options)),
    );
  plugin
    .command('update [id]')
    .description('update one plug-in or all, each from the repository that it came from')
    .option(...YES)
    .action((id: string | undefined, options: { yes?: boolean }, command: Command) =>
      perform(command, (run, request) => run.update(request, id, options)),
    );
  plugin
    .command('remove <id>')
    .alias('rm')
    .description('delete an installed plug-in, or forget an added folder')
    .option('-y, --yes', 'not needed: it asks nothing')
    .action((id: string, _options, command: Command) => perform(command, (run, request) => run.remove(request, id)));

  const repository = plugin.command('repository').description('list, add and remove plug-in repositories');
  repository
    .command('ls')
    .description('list the added repositories')
    .action((_options, command: Command) => perform(command, (run, request) => run.listRepositories(request)));
  for (const [change, description] of [
    ['add', 'add a folder, CONNECTION:PATH or an https:// address'],
    ['rm', 'forget a repository; what was installed from it stays'],
  ] as const) {
    repository
      .command(`${change} <location>`)
      .description(description)
      .action((location: string, _options, command: Command) =>
        perform(command, (run, request) => run.changeRepositories(request, change, location)),
      );
  }
}
