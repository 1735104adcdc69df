import type { Command } from 'commander';
import { collect, withHost } from '../context';
import type { ExecFlags } from './exec-run';

export function addExecCommand(program: Command): void {
  program
    .command('exec')
    .description('run a command on one host, or on several at once')
    .argument('<connections>', 'CONNECTION[,CONNECTION…]')
    .argument('<command...>', "after --; as with ssh, the words are joined by spaces for the host's shell")
    .option('--cwd <folder>', 'run it there, and not at home')
    .option('--env <name=value>', 'set an environment variable; may repeat', collect)
    .option('-n, --no-stdin', 'do not pass standard input on')
    .showHelpAfterError('The command goes after --, as in: yonder exec web -- ls -l')
    .action((names: string, words: string[], options: ExecFlags, command: Command) =>
      withHost(command, async (request) => (await import('./exec-run')).exec(request, names, words.join(' '), options)),
    );
}
