import type { Command } from 'commander';
import { collect, withHost } from '../context';

export function addSearchCommand(program: Command): void {
  const command = program
    .command('search')
    .description('find text in files, hidden ones too; binary files and links are passed over')
    .argument('<text>', 'literal text; put -- before one that starts with a dash')
    .argument('<location...>', 'CONNECTION:PATH, sftp://[user@]host[:port]/path, or a local path')
    .option('-E, --regex', 'the text is a regular expression, as in JavaScript')
    .option('-i, --ignore-case', 'capital and small letters are the same')
    .option('-w, --word', 'only whole words')
    .option('--name <pattern>', 'only files whose name fits, as in "*.log"; may repeat', collect)
    .option('--exclude <pattern>', 'leave out files and folders whose name fits; may repeat', collect)
    .option('-l, --files-with-matches', 'print only the paths')
    .option('--limit <count>', 'stop after so many matches');
  command.action((text: string, locations: string[]) =>
    withHost(command, async (request) =>
      (await import('./search-text')).searchText(request, text, locations, command.opts()),
    ),
  );
}
