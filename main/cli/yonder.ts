import { setImmediate as nextTurn } from 'node:timers/promises';
import { Command, CommanderError } from 'commander';
import { toErrorData } from '../../app/errors';
import { printable } from '../../app/text/printable';
import { description, version } from '../../package.json';
import { addBrowseCommands } from './commands/browse';
import { addBuildCommand } from './commands/build';
import { addConnectionCommands } from './commands/connections';
import { addImportCommand } from './commands/exchange';
import { addExecCommand } from './commands/exec';
import { addFileCommands } from './commands/files';
import { addFilterCommands } from './commands/filters';
import { addFindCommand } from './commands/find';
import { addMenuCommands } from './commands/menus';
import { addPluginCommands } from './commands/plugins';
import { addPoolCommands } from './commands/pools';
import { addProfileCommands } from './commands/profiles';
import { addSearchCommand } from './commands/search';
import { addTailCommand } from './commands/tail';
import { addWindowCommands } from './commands/window';
import { collect } from './context';
import { addPluginCommandsFor } from './plugin-commands';

const [DONE, FAILED, WRONG_USAGE] = [0, 1, 2];

function createProgram(): Command {
  const program = new Command('yonder')
    .description(`${description}\nWithout a command, it opens the window.`)
    .version(version)
    .option('-F, --ssh-config <file>', 'in place of ~/.ssh/config')
    .option('--plugin <folder>', 'also load this plug-in; may repeat', collect)
    .option('--json', 'print one JSON value, and nothing else')
    .configureHelp({ showGlobalOptions: true })
    .helpCommand(true)
    .exitOverride();
  addWindowCommands(program);
  addBrowseCommands(program);
  addFileCommands(program);
  addTailCommand(program);
  addSearchCommand(program);
  addFindCommand(program);
  addExecCommand(program);
  addBuildCommand(program);
  addConnectionCommands(program);
  addMenuCommands(program);
  addFilterCommands(program);
  addPoolCommands(program);
  addProfileCommands(program);
  addImportCommand(program, 'import an Eclipse RSE workspace or connection zip, or an exported profile');
  addPluginCommands(program);
  return program;
}

async function main(): Promise<number> {
  try {
    const program = createProgram();
    const args = await addPluginCommandsFor(program, process.argv.slice(2));
    // Last, as commands would inherit it. The window's action then names a first word that is no command.
    await program.allowExcessArguments().parseAsync(args, { from: 'user' });
    // `exec` passes on its command's status.
    return Number(process.exitCode ?? DONE);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : WRONG_USAGE;
    const { code, message } = toErrorData(error);
    process.stderr.write(`${printable(message.replace(/\s*\n\s*/g, ' '))}\n`);
    return code === 'usage' ? WRONG_USAGE : FAILED;
  }
}

const flushed = (stream: NodeJS.WriteStream): Promise<unknown> => new Promise((resolve) => stream.write('', resolve));

let outputFault: string | undefined;
process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (code !== 'EPIPE') outputFault ??= code ?? message;
});

void main().then(async (status) => {
  if (process.stdout.writableLength > 0) await flushed(process.stdout);
  // A stream tells of its error after the write's own callback.
  await nextTurn();
  const isOutputLost = status === DONE && outputFault !== undefined;
  if (isOutputLost) process.stderr.write(`Standard output cannot be written (${outputFault}).\n`);
  await flushed(process.stderr);
  process.exit(isOutputLost ? FAILED : status);
});
