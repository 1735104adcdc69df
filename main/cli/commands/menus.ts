import type { Command } from 'commander';
import { abortable } from '../../../app/abort';
import { YonderError } from '../../../app/errors';
import type { MenuItem } from '../../../app/menus/model';
import { quoted } from '../../../app/text/printable';
import { lookupsFor } from '../../../app/tree/look-inside';
import { contributionsOf, explainFor, menuFor } from '../../../app/tree/menu';
import type { TreeNode } from '../../../app/tree/nodes';
import { renamingOf, verdictOn } from '../../core/rename';
import { describeNodes, runAction } from '../../host/actions';
import { lookedInto } from '../../host/look-inside';
import { type CliRequest, collect, withHost } from '../context';
import { findLocation, findNode } from '../nodes';
import { columns } from '../terminal';
import { type Answers, assertAllUsed } from '../terminal-form';

const LONGEST_PENDING_WORK_MS = 5000;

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
  const { host, client, signal } = request;
  const selected = await selectionOf(request, locations, options);
  const nodes = await lookedInto(host, selected, lookupsFor(host.explorer, selected), signal);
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

/** The command's end would cut off what the action started and did not wait for. */
async function finishWork({ host, client, signal }: CliRequest, pluginId: string | undefined): Promise<void> {
  if (pluginId === undefined || signal.aborted) return;
  if (await abortable(host.plugins.finishWork(pluginId, LONGEST_PENDING_WORK_MS), signal)) return;
  const seconds = LONGEST_PENDING_WORK_MS / 1000;
  client.say(
    `The plug-in ${quoted(pluginId)} was still busy ${seconds} s after its action, and was stopped.`,
    'warning',
  );
}

async function run(
  request: CliRequest,
  id: string,
  locations: string[],
  options: SelectionOptions & { set?: string[]; yes?: boolean },
): Promise<void> {
  const { host, client } = request;
  const values = new Map(options.set?.map(parseAnswer));
  const nodes = await selectionOf(request, locations, options);
  const owner = contributionsOf(host.explorer).find(({ actions }) =>
    actions.some((action) => action.id === id),
  )?.pluginId;
  const asksOnce = owner !== undefined && host.explorer.isBuiltin(owner);
  const answers: Answers = { values, yes: options.yes === true, offered: new Set(), asksOnce };
  client.useAnswers(answers);
  try {
    await runAction(host, 'id', id, nodes, request);
  } catch (error) {
    await finishWork(request, owner).catch(() => undefined);
    throw error;
  }
  await finishWork(request, owner);
  assertAllUsed(answers, 'has run, but ');
  client.print({ action: id, messages: client.messages });
}

async function rename(request: CliRequest, words: string[], path: string | undefined): Promise<void> {
  const [location, name] = path === undefined ? words : [undefined, ...words];
  if (name === undefined || words.length > (path === undefined ? 2 : 1))
    throw new YonderError('usage', 'Give --node NODE NEW_NAME, or LOCATION NEW_NAME.');
  const node = location === undefined ? await findNode(request, path ?? '') : await findLocation(request, location);
  const renaming = await renamingOf(request, node);
  const verdict = await verdictOn(renaming, name);
  if (verdict?.severity === 'error')
    throw new YonderError('invalid', `${quoted(renaming.name)} was not renamed. ${verdict.message}`);
  if (verdict) await request.client.ui.message(verdict.message, 'warning');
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
    .command('run [action] [locations...]')
    .usage('[options] <action> [locations...]')
    .description('run an action on a selection')
    .option('--node <nodes...>', 'select nodes of the tree')
    .option('--set <field=value>', "fill in a field of the action's form; may repeat", collect)
    .option('--yes', "confirm the action's questions; never a host key")
    .action((first: string | undefined, locations: string[], options: SelectionOptions, command: Command) => {
      // `--node` takes every word after it, and so also an action that stands last.
      const id = first ?? (options.node && options.node.length > 1 ? options.node.pop() : undefined);
      if (id === undefined) throw new YonderError('usage', 'Give the id of an action. "yonder menu" lists them.');
      return withHost(command, (request) => run(request, id, locations, options));
    });
  program
    .command('rename <words...>')
    .usage('--node <node> <new name> | <location> <new name>')
    .description('rename a resource, filter or connection')
    .option('--node <node>')
    .action((words: string[], { node }: { node?: string }, command: Command) =>
      withHost(command, (request) => rename(request, words, node)),
    );
}
