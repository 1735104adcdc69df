import type { Command } from 'commander';
import { baseName } from '../../../app/files/paths';
import { SearchPattern } from '../../../app/patterns/search-pattern';
import { compareText } from '../../../app/text/natural-order';
import { type CliRequest, withHost } from '../context';

async function find(request: CliRequest, typed: string, location: string): Promise<void> {
  const { host, client } = request;
  const [{ listFiles }, { failWith, locate }] = await Promise.all([
    import('../../search/list-files'),
    import('./files-places'),
  ]);
  const { connection, path } = await locate(request, location);
  const pattern = new SearchPattern().setPattern(typed);
  const found: string[] = [];
  const failures: string[] = [];
  await listFiles(host, [{ kind: 'path', connection, path }], request, ({ paths, problems }) => {
    for (const file of paths) if (pattern.matches(baseName(file))) found.push(file);
    for (const problem of problems) {
      if ((problem.path ?? path) === path) failures.push(problem.message);
      else client.say(problem.message, 'warning');
    }
  });
  failWith(failures);
  found.sort(compareText);
  client.print(
    found.map((file) => ({ name: baseName(file), path: file })),
    found,
  );
}

export function addFindCommand(program: Command): void {
  program
    .command('find')
    .description('list the files under a folder whose name fits a pattern')
    .argument('<pattern>', 'the start of a name, wildcards (*.log) or camel case (NPE); a final < ends the name')
    .argument('<location>', 'CONNECTION:PATH, sftp://[user@]host[:port]/path, or a local path')
    .action((pattern: string, location: string, _options: unknown, command: Command) =>
      withHost(command, (request) => find(request, pattern, location)),
    );
}
