import { type Command, Option } from 'commander';
import { type CliRequest, collect, withHost } from '../context';

export const LOCATION = 'CONNECTION:PATH, sftp://[user@]host[:port]/path, or a local path';

/** The engine loads only for these commands. */
const copying = (): Promise<typeof import('./files-copy')> => import('./files-copy');
const changing = (): Promise<typeof import('./files-change')> => import('./files-change');

const capitalR = (): Option => new Option('-R', 'the same as -r').implies({ recursive: true });

function addTransfer(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .option('--limit <rate>', 'at most this many bytes a second, as in 500K or 2M')
    .option('--in-place', 'replace a file even where that cannot be done in one step');
}

function act(command: Command, work: (request: CliRequest, args: string[]) => Promise<void>): void {
  command.action(() => withHost(command, (request) => work(request, command.args)));
}

export function addFileCommands(program: Command): void {
  const cp = addTransfer(program, 'cp', 'copy files, with modes, times and links; a second run resumes')
    .argument('<source>', LOCATION)
    .argument('<target...>', 'more sources, if any, and then the target')
    .usage('[options] <source...> <target>')
    .option('-r, --recursive', 'copy folders too')
    .addOption(capitalR())
    .option('-n, --no-clobber', 'skip a file whose name is taken')
    .option('-u, --update', 'replace a file only by a newer one');
  act(cp, async (request, args) => (await copying()).copy(request, 'copy', args, cp.opts()));

  const mv = addTransfer(program, 'mv', 'move files and folders; a source goes only once its copy is confirmed')
    .argument('<source>', LOCATION)
    .argument('<target...>', 'more sources, if any, and then the target')
    .usage('[options] <source...> <target>')
    .option('-n, --no-clobber', 'skip a file whose name is taken')
    .option('-u, --update', 'replace a file only by a newer one');
  act(mv, async (request, args) => (await copying()).copy(request, 'move', args, { ...mv.opts(), recursive: true }));

  const sync = addTransfer(program, 'sync', 'make the folder TARGET equal to the folder SOURCE')
    .argument('<source>', LOCATION)
    .argument('<target>')
    .option('--dry-run', 'only list what would be done')
    .option('--delete', 'also delete what the source lacks')
    .option('--exclude <pattern>', 'neither copy nor delete names that fit, as in "*.log"; may repeat', collect);
  act(sync, async (request, args) => (await copying()).synchronize(request, args, sync.opts()));

  const rm = program
    .command('rm')
    .description('delete files and links, for good')
    .argument('<location...>', LOCATION)
    .option('-r, --recursive', 'delete folders too, with all that is in them')
    .addOption(capitalR())
    .option('-f, --force', 'pass over what does not exist');
  act(rm, async (request, args) => (await changing()).remove(request, args, rm.opts()));

  const mkdir = program
    .command('mkdir')
    .description('create folders')
    .argument('<location...>', LOCATION)
    .option('-p, --parents', 'create the folders above too, and accept one that exists');
  act(mkdir, async (request, args) => (await changing()).makeFolders(request, args, mkdir.opts()));

  const cat = program.command('cat').description('print files').argument('<location...>', LOCATION);
  act(cat, async (request, args) => (await changing()).print(request, args));
}
