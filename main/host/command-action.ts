import { hostname, networkInterfaces, tmpdir, userInfo } from 'node:os';
import type { Remote } from '../../app/api/types/connectors';
import { type CommandContext, expandCommand } from '../../app/commands/expand';
import type { CommandResource } from '../../app/commands/variables';
import { YonderError } from '../../app/errors';
import { parentPath } from '../../app/files/paths';
import type { ActionDeclaration } from '../../app/menus/model';
import { type Connection, LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { printable, quoted } from '../../app/text/printable';
import type { ResourceNode, TreeNode } from '../../app/tree/nodes';
import { toProviderPath } from '../connectors/local/native-path';
import type { Request } from './client';
import type { Host } from './host';
import { refreshSubsystemsOf } from './plugin-context';
import { shellOf } from './remote';

const LONGEST_QUOTE = 400;

function localAddress(): string {
  const all = Object.values(networkInterfaces()).flat();
  return all.find((found) => found?.family === 'IPv4' && !found.internal)?.address ?? '127.0.0.1';
}

async function valuesFor(
  connection: Connection,
  remote: Remote,
  action: ActionDeclaration,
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

/** The objects of each command line: one each, or with `invokeOnce` all of a connection. */
function invocations(nodes: readonly TreeNode[], once: boolean): TreeNode[][] {
  if (nodes.length === 0) return [[]];
  if (!once) return nodes.map((node) => [node]);
  const connections = new Set(nodes.map((node) => node.connection));
  return [...connections].map((connection) => nodes.filter((node) => node.connection === connection));
}

/** The selected folder or a file's folder. Anything else runs at home. */
function folderFor(host: Host, nodes: ResourceNode[]): string | undefined {
  const [first] = nodes;
  if (!first || host.explorer.configuration(first.subsystem)?.category !== 'files') return undefined;
  const { type, absoluteName } = first.resource;
  return type === 'folder' && nodes.length === 1 ? absoluteName : parentPath(absoluteName);
}

/** Runs an action's `command` on the host and shows its output. The first failure stops the rest. */
export async function runCommandAction(
  host: Host,
  action: ActionDeclaration,
  nodes: readonly TreeNode[],
  { client: { ui, stays }, signal }: Request,
): Promise<void> {
  let output = '';
  let isSilent = true;
  // A window shows both streams as one text at the end. A command line keeps them apart.
  const show = async (stdout: string, stderr: string): Promise<void> => {
    isSilent &&= stdout + stderr === '';
    if (stays) output += stdout + stderr;
    else {
      if (stdout) await ui.showText(action.label, stdout);
      if (stderr) await ui.message(stderr.replace(/\r?\n$/, ''), 'warning');
    }
  };
  try {
    for (const group of invocations(nodes, action.invokeOnce ?? false)) {
      const connection = host.connection(group[0]?.connection ?? LOCAL_CONNECTION_ID);
      const remote = host.session(connection.id).remote(ui);
      const selected = group.filter((node) => node.kind === 'resource');
      const cwd = folderFor(host, selected);
      // A bare name from another folder would mean a different file where the command runs.
      const resources = selected
        .map(commandResource)
        .map((found) =>
          selected.length > 1 && cwd && parentPath(found.path) !== cwd ? { ...found, name: found.path } : found,
        );
      const values = await valuesFor(connection, remote, action);
      const line = expandCommand(action.command ?? '', { shell: shellOf(connection), resources, values });
      const { status, stdout, stderr } = await remote.exec(line, { cwd, signal });
      const fitsSentence = !stderr.trim().includes('\n') && stderr.trim().length <= LONGEST_QUOTE;
      await show(stdout, status !== 0 && fitsSentence ? '' : stderr);
      if (status !== 0) {
        const lastLines = stderr.trim().split(/\r?\n/).slice(-3).join(' ').slice(0, LONGEST_QUOTE);
        const said = stays || fitsSentence ? printable(lastLines) : '';
        const where = selected.length === 1 ? quoted(selected[0]?.resource.name ?? '') : printable(connection.name);
        throw new YonderError(
          'failed',
          `${quoted(action.label)} ended with status ${status} on ${where}${said ? `: ${said}` : '.'}`,
        );
      }
    }
    if (isSilent) await ui.message(`${quoted(action.label)} is done.`);
  } finally {
    if (output !== '') await ui.showText(action.label, output);
    if (action.refreshAfter) refreshSubsystemsOf(host, nodes);
  }
}
