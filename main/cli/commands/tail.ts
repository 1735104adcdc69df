import { type Command, Option } from 'commander';
import { withHost } from '../context';
import { LOCATION } from './files';

export function addTailCommand(program: Command): void {
  const command = program
    .command('tail')
    .description('print the end of files, and follow them through truncation, rotation and a dropped link')
    .argument('<location...>', LOCATION)
    .option('-n, --lines <count>', 'the last so many lines, or with + all from that line on', '10')
    .option('-c, --bytes <count>', 'the last so many bytes, or with + all from that byte on')
    .option('-f, --follow', 'go on printing what is added')
    // Alone, -F is the option of all commands. This one is reached in a group, such as -qF.
    .addOption(new Option('-F').implies({ follow: true }).hideHelp())
    .option('-s, --sleep-interval <seconds>', 'how long to wait between looks', '0.25')
    .option('-q, --quiet', "never print the files' names")
    .option('-v, --verbose', "always print the files' names")
    .showHelpAfterError('For example: yonder tail -f -n 20 web:app.log. -F names an ssh config, as in every command.');
  command.action(() =>
    withHost(command, async (request) => (await import('./tail-files')).tail(request, command.args, command.opts())),
  );
}
