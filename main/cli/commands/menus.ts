import type { Command } from 'commander';
import { YonderError } from '../../../app/errors';
import type { MenuItem } from '../../../app/menus/model';
import { quoted } from '../../../app/text/printable';
import { explainFor, menuFor } from '../../../app/tree/menu';
import type { TreeNode } from '../../../app/tree/nodes';
import { renamingOf } from '../../core/rename';
import { describeNodes, runAction } from '../../host/actions';
import { type CliRequest, collect, withHost } from '../context';
import { findLocation, findNode } from '../nodes';
import { columns } from '../terminal';

interface SelectionOptions {
  node?: string[];
}

interface PlainItem extends Pick<MenuItem, 'id' | 'label' | 'group' | 'enabled'> {
  checked?: boolean;
  items?: PlainItem[];
}

async function selectionOf(
  request: CliRequest,
  locations: string[],
  { node: paths = [] }: SelectionOptions,
): Promise<TreeNode[]> {
  const nodes: TreeNode[] = [];
  for (const location of locations) nodes.push(await findLocation(request, location));
  for (const path of paths) nodes.push(await findNode(request, path));
  await describeNodes(request.host, nodes);
  return nodes;
}

function plain(item: MenuItem): PlainItem {
  const { id, label, group, enabled } = item;
  return {
    id,
    label,
    group,
    enabled,
    ...('items' in item ? { items: item.items.map(plain) } : { checked: item.checked }),
  };
}

function rowsOf(items: PlainItem[], indent = ''): string[][] {
  return items.flatMap(({ id, label, enabled, checked, items: inner }) => {
    if (inner) return [[`${indent}${label} >`, '', ''], ...rowsOf(inner, `${indent}  `)];
    return [[indent + (checked === undefined ? '' : checked ? '[x] ' : '[ ] ') + label, id, enabled ? '' : 'disabled']];
  });
}

async function menu(
  request: CliRequest,
  locations: string[],
  options: SelectionOptions & { explain?: boolean },
): Promise<void> {
  const { host, client } = request;
  const nodes = await selectionOf(request, locations, options);
  if (options.explain) {
    const explanations = explainFor(host.explorer, nodes);
    client.print(
      explanations,
      columns(explanations.map(({ outcome, actionId, reason = '' }) => [outcome, actionId, reason])),
    );
  } else {
    const items = menuFor(host.explorer, nodes).map(plain);
    client.print(items, columns(rowsOf(items)));
  }
}

function parseAnswer(pair: string): [string, string] {
  const cut = pair.indexOf('=');
  if (cut < 1) throw new YonderError('usage', `--set takes FIELD=VALUE, not ${quoted(pair)}.`);
  return [pair.slice(0, cut), pair.slice(cut + 1)];
}

async function run(
  request: CliRequest,
  id: string,
  locations: string[],
  options: SelectionOptions & { set?: string[]; yes?: boolean },
): Promise<void> {
  const { host, client } = request;
  client.useAnswers({ values: new Map(options.set?.map(parseAnswer)), yes: options.yes === true });
  await runAction(host, 'id', id, await selectionOf(request, locations, options), request);
  client.print({ action: id, messages: client.messages });
}

async function rename(request: CliRequest, words: string[], path: string | undefined): Promise<void> {
  const [location, name] = path === undefined ? words : [undefined, ...words];
  if (name === undefined || words.length > (path === undefined ? 2 : 1))
    throw new YonderError('usage', 'Give --node NODE NEW_NAME, or LOCATION NEW_NAME.');
  const node = location === undefined ? await findNode(request, path ?? '') : await findLocation(request, location);
  const renaming = await renamingOf(request, node);
  const problem = await renaming.problemWith(name);
  if (problem) throw new YonderError('invalid', `${quoted(renaming.name)} was not renamed. ${problem}`);
  if (name !== renaming.name) await renaming.apply(name, request.signal);
  request.client.print({ from: renaming.name, to: name }, [`Renamed ${quoted(renaming.name)} to ${quoted(name)}.`]);
}

export function addMenuCommands(program: Command): void {
  program
    .command('menu [locations...]')
    .description("show a selection's popup menu")
    .option('--node <nodes...>', 'select nodes of the tree')
    .option('--explain', 'list every action, with the rule that hides or disables it')
    .action((locations: string[], options: SelectionOptions, command: Command) =>
      withHost(command, (request) => menu(request, locations, options)),
    );
  program
    .command('run <action> [locations...]')
    .description('run an action on a selection')
    .option('--node <nodes...>', 'select nodes of the tree')
    .option('--set <field=value>', "fill in a field of the action's form; may repeat", collect)
    .option('--yes', "confirm the action's questions; never a host key")
    .action((id: string, locations: string[], options: SelectionOptions, command: Command) =>
      withHost(command, (request) => run(request, id, locations, options)),
    );
  program
    .command('rename <words...>')
    .usage('--node <node> <new name> | <location> <new name>')
    .description('rename a resource, filter or connection')
    .option('--node <node>')
    .action((words: string[], { node }: { node?: string }, command: Command) =>
      withHost(command, (request) => rename(request, words, node)),
    );
}
