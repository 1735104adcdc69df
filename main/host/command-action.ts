import { hostname, networkInterfaces, tmpdir, userInfo } from 'node:os';
import type { Remote } from '../../app/api/types/connectors';
import type { Ui } from '../../app/api/types/ui';
import { type CommandContext, expandCommand } from '../../app/commands/expand';
import type { CommandResource } from '../../app/commands/variables';
import { YonderError } from '../../app/errors';
import { parentPath } from '../../app/files/paths';
import type { ActionDeclaration } from '../../app/menus/model';
import { type Connection, LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { stripColours } from '../../app/runs/colours';
import { printable, quoted } from '../../app/text/printable';
import type { ResourceNode, TreeNode } from '../../app/tree/nodes';
import type { Job, Step } from '../commands/run';
import { toProviderPath } from '../connectors/local/native-path';
import type { Request } from './client';
import type { Host } from './host';
import { refreshSubsystemsOf } from './plugin-context';
import { promptCommand } from './prompt-command';
import { shellOf } from './remote';

const LONGEST_QUOTE = 400;

export type CommandAction = Pick<
  ActionDeclaration,
  'promptFirst' | 'label' | 'command' | 'invokeOnce' | 'refreshAfter'
>;

export interface Invocation {
  command: string;
  folder?: string;
  /** The name of what it runs on. */
  subject: string;
}

function localAddress(): string {
  const all = Object.values(networkInterfaces()).flat();
  return all.find((found) => found?.family === 'IPv4' && !found.internal)?.address ?? '127.0.0.1';
}

async function valuesFor(
  connection: Connection,
  remote: Remote,
  action: CommandAction,
): Promise<CommandContext['values']> {
  const isLocal = connection.origin === 'local';
  const isWindows = shellOf(connection) === 'windows';
  // Asked only if needed, as a host without SFTP can still run commands.
  const home = /\$\{system_(home|temp)dir\}/.test(action.command ?? '')
    ? await remote.files.home().catch(() => '')
    : '';
  return {
    system_homedir: home,
    system_tempdir: isLocal ? toProviderPath(tmpdir()) : isWindows ? `${home}/AppData/Local/Temp` : '/tmp',
    system_hostname: connection.configured?.hostName ?? connection.host,
    user_id: connection.user ?? connection.configured?.user ?? userInfo().username,
    connection_name: connection.name,
    local_hostname: hostname(),
    local_ip: localAddress(),
    action_name: action.label,
  };
}

function commandResource({ resource }: ResourceNode): CommandResource {
  const modified = resource.attributes?.modified;
  return {
    name: resource.name,
    path: resource.absoluteName,
    isFile: resource.type !== 'folder',
    modified: typeof modified === 'number' ? modified : undefined,
  };
}

/** The objects of each connection. With none selected, that is this machine. */
export function byConnection(nodes: readonly TreeNode[]): [connection: string, nodes: TreeNode[]][] {
  if (nodes.length === 0) return [[LOCAL_CONNECTION_ID, []]];
  const connections = new Set(nodes.map((node) => node.connection));
  return [...connections].map((connection) => [connection, nodes.filter((node) => node.connection === connection)]);
}

/** The selected folder or a file's folder. Anything else runs at home. */
export function folderFor(host: Host, nodes: ResourceNode[]): string | undefined {
  const [first] = nodes;
  if (!first || host.explorer.configuration(first.subsystem)?.category !== 'files') return undefined;
  const { type, absoluteName } = first.resource;
  return type === 'folder' && nodes.length === 1 ? absoluteName : parentPath(absoluteName);
}

/** The command lines for objects of one connection: one for each, or with `invokeOnce` one for all. */
export async function invocationsOf(
  host: Host,
  action: CommandAction,
  nodes: readonly TreeNode[],
  ui: Ui,
): Promise<Invocation[]> {
  const connection = host.connection(nodes[0]?.connection ?? LOCAL_CONNECTION_ID);
  const values = await valuesFor(connection, host.session(connection.id).remote(ui), action);
  const groups = action.invokeOnce || nodes.length === 0 ? [nodes] : nodes.map((node) => [node]);
  return groups.map((group) => {
    const selected = group.filter((node) => node.kind === 'resource');
    const folder = folderFor(host, selected);
    // A bare name from another folder would mean a different file where the command runs.
    const resources = selected
      .map(commandResource)
      .map((found) =>
        selected.length > 1 && folder && parentPath(found.path) !== folder ? { ...found, name: found.path } : found,
      );
    return {
      command: expandCommand(action.command ?? '', { shell: shellOf(connection), resources, values }),
      folder,
      subject: selected.length === 1 ? quoted(selected[0]?.resource.name ?? '') : printable(connection.name),
    };
  });
}

const fitsSentence = (text: string): boolean => text.length <= LONGEST_QUOTE && !text.trim().includes('\n');

/** Gives the status, and what to quote of a failure. A command line says a short complaint only in that sentence. */
async function invoke(job: Job, step: Step, stays: boolean): Promise<{ status: number; said: string }> {
  let [complaint, isHeld] = ['', !stays];
  const intercept: Step['intercept'] = (stream, text) => {
    if (stream === 'stdout') return text;
    const shown = isHeld ? complaint + text : text;
    complaint = (complaint + text).slice(-LONGEST_QUOTE - 1);
    isHeld &&= fitsSentence(shown);
    return isHeld ? '' : shown;
  };
  const status = await job.exec({ ...step, intercept });
  if (isHeld && status === 0) await job.print(complaint, 'stderr');
  return { status, said: fitsSentence(complaint) ? printable(stripColours(complaint).trim()) : '' };
}

/** By connection, the lines that the user accepted before they cancelled one. */
async function promptAll(
  host: Host,
  action: CommandAction,
  nodes: readonly TreeNode[],
  { client: { ui }, signal }: Request,
): Promise<Map<string, Invocation[]>> {
  const accepted = new Map<string, Invocation[]>();
  for (const [id, own] of byConnection(nodes)) {
    for (const invocation of await invocationsOf(host, action, own, ui)) {
      const command = await promptCommand(ui, action.label, invocation, {
        connection: host.connection(id).name,
        signal,
      });
      if (command === undefined) return accepted;
      accepted.set(id, [...(accepted.get(id) ?? []), { ...invocation, command }]);
    }
  }
  return accepted;
}

/** Runs an action's `command`, on all hosts side by side. On each, the first failure stops the rest. */
export async function runCommandAction(
  host: Host,
  action: CommandAction,
  nodes: readonly TreeNode[],
  { client, signal }: Request,
): Promise<void> {
  const prompted = action.promptFirst ? await promptAll(host, action, nodes, { client, signal }) : undefined;
  if (prompted?.size === 0) return;
  const targets = byConnection(nodes).filter(([connection]) => prompted?.has(connection) ?? true);
  const { runJobs, statusOf } = await import('../commands/run');
  const failures: string[] = [];
  const work = async (job: Job, connection: string, own: TreeNode[]): Promise<number> => {
    const invocations = prompted?.get(connection) ?? (await invocationsOf(host, action, own, client.ui));
    for (const { subject, ...step } of invocations) {
      const { status, said } = await invoke(job, step, client.stays);
      if (status === 0) continue;
      failures.push(`${quoted(action.label)} ended with status ${status} on ${subject}${said ? `: ${said}` : '.'}`);
      return status;
    }
    return 0;
  };
  const jobs = await runJobs(
    { host, client, signal },
    {
      title: action.label,
      jobs: targets.map(([connection, own]) => ({ connection, work: (job) => work(job, connection, own) })),
      again: (later) => runCommandAction(host, action, nodes, later),
    },
  );
  if (action.refreshAfter) refreshSubsystemsOf(host, nodes);
  if (failures[0]) throw new YonderError('failed', failures[0]);
  for (const job of jobs) statusOf(job);
  if (!client.stays && jobs.every(({ isSilent }) => isSilent))
    await client.ui.message(`${quoted(action.label)} is done.`);
}
