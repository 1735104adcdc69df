import type { Preview } from '../../app/api/types/ui';
import { expandCommand } from '../../app/commands/expand';
import { type CommandContext, VARIABLE_MEANINGS } from '../../app/commands/variables';
import { messageOf } from '../../app/errors';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { counted, quoted } from '../../app/text/printable';
import { explainFor } from '../../app/tree/menu';
import { type ResourceNode, resourceNode } from '../../app/tree/nodes';
import { actionScope, compileScope, contributionOf, declarationOf } from '../../app/user-actions/contributions';
import { readLibrary } from '../../app/user-actions/library';
import { COMPILE_COMMAND, type FileType, NO_EXTENSION, type Runnable } from '../../app/user-actions/model';
import type { CoreContext } from '../host/actions';
import { byConnection, invocationsOf } from '../host/command-action';
import type { Host } from '../host/host';

const MOST_SHOWN = 20;

/** What would go wrong with the command later, as a sentence. */
export function commandWarning(command: string): string | undefined {
  const unknown = [...command.matchAll(/\$\{((?:resource|container|system|local)_\w*)\}/g)].find(
    ([, name = '']) => !Object.hasOwn(VARIABLE_MEANINGS, name),
  );
  if (unknown) return `${unknown[0]} is not one of Yonder's variables, so it stays as typed.`;
  const values = Object.fromEntries(
    Object.keys(VARIABLE_MEANINGS).map((name) => [name, 'x']),
  ) as CommandContext['values'];
  try {
    expandCommand(command, {
      shell: 'posix',
      resources: [{ name: 'my file', path: '/my file', isFile: true }],
      values,
    });
    return undefined;
  } catch (error) {
    return `It will be refused for some names. ${messageOf(error)}`;
  }
}

/** A file or folder that the item would show on. */
function exampleFor(host: Host, item: Runnable, fileTypes: FileType[]): ResourceNode {
  const isCompile = item.type === COMPILE_COMMAND;
  const type = !isCompile && item.data.on === 'folder' ? 'folder' : 'file';
  const pattern = isCompile
    ? `*.${item.data.extensions[0]}`
    : (item.data.patterns?.[0] ?? fileTypes.find(({ id }) => item.data.fileTypes?.includes(id))?.data.patterns[0]);
  const generic = pattern === NO_EXTENSION ? '*' : (pattern ?? (type === 'file' ? '*.txt' : '*'));
  const name = generic.replace(/\*+/g, 'example').replaceAll('?', '1');
  const address = host.explorer.filesOf(LOCAL_CONNECTION_ID) ?? { connection: LOCAL_CONNECTION_ID, subsystem: '' };
  return resourceNode(address, { name, type, absoluteName: `/srv/project/${name}`, hasChildren: false });
}

/** The command lines for the selection, or else for an example, and which of the selected it would show on. */
export async function previewItem({ host, nodes, client }: CoreContext, item: Runnable): Promise<Preview> {
  const { fileTypes } = readLibrary(host.store.workspace);
  const action = declarationOf(item, 'preview');
  const scope = item.type === COMPILE_COMMAND ? compileScope(item) : actionScope(item, fileTypes);
  const contributions = [contributionOf(scope, action)];
  const selected = nodes.filter((node) => node.kind === 'resource').slice(0, MOST_SHOWN);
  const fitting = selected.filter((node) => explainFor(host.explorer, [node], contributions)[0]?.outcome !== 'hidden');
  const subjects = fitting.length > 0 ? fitting : [exampleFor(host, item, fileTypes)];
  const lines = await Promise.all(byConnection(subjects).map(([, own]) => invocationsOf(host, action, own, client.ui)));
  const subject = subjects.length === 1 ? quoted(subjects[0]?.resource.name ?? '') : counted(subjects.length, 'item');
  return {
    summary: fitting.length > 0 ? `On ${subject} it runs` : `On an example, ${subject}, it runs`,
    text: lines
      .flat()
      .map(({ command }) => command)
      .join('\n'),
    problems: selected
      .filter((node) => !fitting.includes(node))
      .map(({ resource }) => `It does not show on ${quoted(resource.name)}.`),
  };
}
