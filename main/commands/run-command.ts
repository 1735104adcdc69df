import type { Form } from '../../app/api/types/ui';
import { messageOf, YonderError } from '../../app/errors';
import { needsHome, resolvePath } from '../../app/files/paths';
import { textOf } from '../../app/forms/values';
import { hasSucceeded, outcomeOf } from '../../app/runs/model';
import { counted, printable } from '../../app/text/printable';
import type { TreeNode } from '../../app/tree/nodes';
import type { CoreContext, HostRequest } from '../host/actions';
import { byConnection, folderFor, invocationsOf } from '../host/command-action';
import type { Host } from '../host/host';
import { refreshSubsystemsOf } from '../host/plugin-context';
import { type HistoryEntry, historyIn, keyOf } from './history';
import { type Job, runJobs } from './run';
import { parseVariables, printVariables } from './variables';

interface Typed {
  command: string;
  /** Empty leaves it to each object. */
  folder: string;
  env: Record<string, string>;
}

/** The files and folders of each connection, or else the connection itself. */
function targetsOf(host: Host, nodes: readonly TreeNode[]): TreeNode[] {
  return byConnection(nodes).flatMap<TreeNode>(([connection, own]) => {
    const files = own.filter((node) => node.kind === 'resource' && folderFor(host, [node]) !== undefined);
    return files.length > 0 ? files : { kind: 'connection', connection };
  });
}

function commonFolder(host: Host, targets: TreeNode[]): string | undefined {
  const folders = new Set(targets.map((node) => (node.kind === 'resource' ? folderFor(host, [node]) : '~')));
  return folders.size === 1 ? [...folders][0] : undefined;
}

/** The connection's Commands subsystem lists the history. */
async function remember(host: Host, { command, folder, env }: Typed, targets: TreeNode[]): Promise<void> {
  const connections = byConnection(targets).map(([connection]) => connection);
  await historyIn(host.options.dataFolder).add(
    command,
    folder || (commonFolder(host, targets) ?? ''),
    connections,
    env,
  );
  for (const connection of connections) {
    const shells = host.explorer.configurationsOf(connection).find(({ category }) => category === 'commands');
    if (shells) host.publish({ connection, subsystem: shells.id });
  }
}

async function start(request: HostRequest, targets: TreeNode[], typed: Typed): Promise<void> {
  const { host, client } = request;
  const { command, folder, env } = typed;
  const groups = byConnection(targets);
  const work = async ({ exec, signal }: Job, connection: string, own: TreeNode[]): Promise<number> => {
    const { files } = host.session(connection).remote(client.ui);
    const chosen = folder && resolvePath(folder, needsHome(folder) ? await files.home({ signal }) : '/');
    const invocations = await invocationsOf(host, { label: 'Run Command', command }, own, client.ui);
    // A command that names no file runs once in a folder, however many are selected there.
    const steps = invocations.map((step) => ({ command: step.command, folder: chosen || step.folder, env }));
    for (const step of new Map(steps.map((step) => [JSON.stringify(step), step])).values()) {
      const status = await exec(step);
      if (status !== 0) return status;
    }
    return 0;
  };
  // As in shells, a leading space keeps it out of the history.
  const saving = /^\s/.test(command) ? undefined : remember(host, typed, targets).catch(() => {});
  const jobs = await runJobs(request, {
    title: command.trim(),
    isTyped: true,
    jobs: groups.map(([connection, own]) => ({ connection, work: (job) => work(job, connection, own) })),
    again: (later, next = command) => start(later, targets, { ...typed, command: next }),
  });
  await saving;
  refreshSubsystemsOf(
    host,
    targets.filter(({ kind }) => kind === 'resource'),
  );
  const failed = jobs.find((job) => !hasSucceeded(job));
  if (failed && !client.stays)
    throw new YonderError('failed', failed.error?.message ?? `${printable(failed.label)}: ${outcomeOf(failed)}.`);
}

function formFor(host: Host, targets: TreeNode[], suggestions: string[], earlier?: Typed): Form {
  const names = byConnection(targets).map(([connection]) => host.connection(connection).name);
  const files = targets.filter((node) => node.kind === 'resource');
  const [first] = files;
  const selection = files.length === 1 && first ? first.resource.name : counted(files.length, 'item');
  return {
    title: 'Run Command',
    submitLabel: 'Run',
    facts: [
      { label: names.length > 1 ? counted(names.length, 'host') : 'Host', value: names.join(', ') },
      ...(first ? [{ label: 'Selection', value: selection }] : []),
    ],
    fields: [
      {
        id: 'command',
        label: 'Command',
        type: 'text',
        required: true,
        value: earlier?.command,
        suggestions,
        hint: first && `\${resource_name} and \${resource_path} stand for each selected item, safely quoted.`,
      },
      {
        id: 'folder',
        label: 'Folder',
        type: 'folder',
        connection: targets[0]?.connection,
        value: earlier?.folder === '~' ? '' : earlier?.folder,
        placeholder: printable(commonFolder(host, targets) ?? 'The folder of each item'),
      },
      {
        id: 'variables',
        label: 'Environment variables',
        type: 'multiline',
        value: printVariables(earlier?.env ?? {}),
        placeholder: 'NAME=value, one on each line',
      },
    ],
    validate(values) {
      try {
        parseVariables(textOf(values, 'variables'));
        return undefined;
      } catch (error) {
        return { errors: { variables: messageOf(error) } };
      }
    },
  };
}

export async function runCommand({ nodes, ...request }: CoreContext): Promise<void> {
  const { host, client, signal } = request;
  const history = historyIn(host.options.dataFolder);
  const [first] = nodes;
  const isChosen = (entry: HistoryEntry): boolean =>
    first?.kind === 'resource' &&
    first.resource.absoluteName === keyOf(entry) &&
    entry.connections.includes(first.connection);
  const entry = (await history.entries()).find(isChosen);
  const targets = targetsOf(host, nodes);
  const earlier = entry && { ...entry, env: history.variablesOf(entry) };
  const values = await client.ui.form(formFor(host, targets, await history.commands(), earlier), { signal });
  if (!values) return;
  const env = parseVariables(textOf(values, 'variables'));
  await start(request, targets, { command: String(values.command), folder: textOf(values, 'folder'), env });
}
