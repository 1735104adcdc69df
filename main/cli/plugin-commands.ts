import { readdir } from 'node:fs/promises';
import { type Command, Option } from 'commander';
import type { CliCommand, CliContext } from '../../app/api/types/cli';
import type { CliCommandDeclaration } from '../../app/manifest/model';
import { printableLines } from '../../app/text/printable';
import { blaming, loadFunction } from '../host/actions';
import { distPath } from '../host/folders';
import { actionContext } from '../host/plugin-context';
import { readPlugin } from '../plugins/read-plugin';
import { collect, launchOptionsOf, startHost, withHost } from './context';

const HELP = ['help', '--help', '-h'];

/** Only exact spellings count, so that a raw `-Features` is not taken for `-F eatures`. */
function splitGlobals(args: readonly string[]): { globals: string[]; words: string[] } {
  const [globals, words]: [string[], string[]] = [[], []];
  for (let at = 0; at < args.length; at++) {
    const word = args[at] ?? '';
    if (word === '--') return { globals, words: [...words, ...args.slice(at)] };
    if (/^(-F|--ssh-config|--plugin)$/.test(word)) globals.push(...args.slice(at, ++at + 1));
    else if (/^--(json$|ssh-config=|plugin=)/.test(word) || (words.length === 0 && /^-F./.test(word)))
      globals.push(word);
    else words.push(word);
  }
  return { globals, words };
}

async function bundledCommands(): Promise<CliCommandDeclaration[]> {
  const names = await readdir(distPath('plugins'));
  const readings = await Promise.all(names.map((name) => readPlugin(distPath('plugins', name))));
  return readings.flatMap(({ manifest }) => manifest?.cliCommands ?? []);
}

async function installedCommands(program: Command, globals: string[]): Promise<CliCommandDeclaration[]> {
  program.saveStateBeforeParse();
  program.parseOptions(globals);
  const host = await startHost(launchOptionsOf(program));
  program.restoreStateBeforeParse();
  await host.close();
  return host.explorer.state.catalog.cliCommands;
}

function run({ id, pluginId, class: className }: CliCommandDeclaration, command: Command): Promise<void> {
  return withHost(command, async (request) => {
    const { host, client } = request;
    const given = { args: command.args, options: command.opts<CliContext['options']>(), json: client.json };
    const result = await blaming(host, pluginId, id, async () =>
      (await loadFunction<CliCommand>(host, pluginId, className))({ ...actionContext(host, [], request), ...given }),
    );
    const text = String(result?.text ?? '');
    if (client.json) client.print(result?.json ?? null);
    else process.stdout.write(process.stdout.isTTY ? printableLines(text) : text);
    if (Number.isInteger(result?.status)) process.exitCode = result?.status;
  });
}

function addCommand(program: Command, declaration: CliCommandDeclaration, siblings: CliCommandDeclaration[]): void {
  const command = declaration.id
    .split(' ')
    .reduce((parent, name) => parent.commands.find((child) => child.name() === name) ?? parent.command(name), program);
  const { parent } = command;
  if (parent && parent !== program && !parent.description()) {
    const names = siblings.flatMap(({ id }) => (id.startsWith(`${parent.name()} `) ? id.split(' ').slice(1) : []));
    parent.description(names.join(', '));
  }
  command.description(declaration.description ?? '').allowExcessArguments(declaration.raw === true);
  if (declaration.arguments) command.arguments(declaration.arguments);
  if (declaration.help) command.addHelpText('after', `\n${declaration.help}`);
  for (const { flags, description, repeat } of declaration.options) {
    const option = new Option(flags, description);
    command.addOption(repeat ? option.argParser<string[]>(collect) : option);
  }
  command.action(() => run(declaration, command));
}

/**
 * Adds the plug-ins' commands that `args` may need, and gives the arguments to parse. Yonder's own commands win, and
 * cost no look at a manifest.
 */
export async function addPluginCommandsFor(program: Command, args: string[]): Promise<string[]> {
  const { globals, words } = splitGlobals(args);
  const firstWordOf = ({ id }: CliCommandDeclaration): string => id.split(' ')[0] ?? '';
  const own = new Set(['help', ...program.commands.map((command) => command.name())]);
  const asksForHelp = HELP.includes(words[0] ?? '');
  const name = words[asksForHelp ? 1 : 0];
  if (name === undefined ? !asksForHelp : own.has(name) || !/^[a-z][a-z0-9-]*$/.test(name)) return args;

  let declarations = await bundledCommands();
  if (name !== undefined && !declarations.some((one) => firstWordOf(one) === name))
    declarations = await installedCommands(program, globals);
  declarations = declarations.filter((one) => !own.has(firstWordOf(one)));
  for (const declaration of declarations) addCommand(program, declaration, declarations);

  const raw = declarations.find(({ id, raw }) => raw && id.split(' ').every((word, at) => words[at] === word));
  if (!raw || words.includes('--help') || words.includes('-h')) return args;
  const length = raw.id.split(' ').length;
  return [...globals, ...words.slice(0, length), '--', ...words.slice(length)];
}
