// What the classes of plugin.json name.
import type { SharedObjectInstantiator } from '../../app/api/types/shared-objects';
import { YonderError } from '../../app/errors';
import { extensionOf } from '../../app/files/paths';
import { isRecord } from '../../app/profiles/json';
import type { StoredObject } from '../../app/profiles/model';
import { explainFor } from '../../app/tree/menu';
import { COMPILE_PROMPTED, declarationOf, userContributions } from '../../app/user-actions/contributions';
import { rememberCompile } from '../../app/user-actions/editing';
import { compileCommandFor, readLibrary } from '../../app/user-actions/library';
import { type CompileCommand, isItemType, itemProblem, USER_ACTION } from '../../app/user-actions/model';
import type { CoreContext } from '../host/actions';
import { runCommandAction } from '../host/command-action';
import { askItem } from './item-form';

export { inWindow } from '../host/actions';

export const instantiator: SharedObjectInstantiator = {
  createInstance({ name }, args) {
    const [data] = args ?? [];
    const problem =
      isItemType(name) && isRecord(data) ? itemProblem(name, data as StoredObject['data']) : 'it has no data';
    if (problem) throw new YonderError('invalid', `It is not valid: ${problem}.`);
    return data;
  },
};

export function newUserAction(context: CoreContext): Promise<void> {
  return askItem(context, USER_ACTION);
}

/** Compile has one id for all types of file, so the selection tells which command is meant. */
function meantCommand({ host, nodes }: CoreContext, actionId: string): CompileCommand {
  const { workspace } = host.explorer.state;
  const named = userContributions(workspace).filter(({ actions }) => actions.some(({ id }) => id === actionId));
  const shown = explainFor(host.explorer, nodes, named).find(({ outcome }) => outcome === 'shown');
  const command = readLibrary(workspace).compileCommands.find(({ id }) => shown?.contributionId.endsWith(`/${id}`));
  if (!command) throw new YonderError('not-found', 'That compile command no longer exists.');
  return command;
}

export async function compile(context: CoreContext, actionId: string): Promise<void> {
  const { host, nodes } = context;
  const command = meantCommand(context, actionId);
  const library = readLibrary(host.store.workspace);
  const selected = new Set(
    nodes.map((node) => node.kind === 'resource' && extensionOf(node.resource.name)?.toLowerCase()),
  );
  const changed = command.data.extensions.filter(
    (extension) => selected.has(extension.toLowerCase()) && compileCommandFor(library, extension)?.id !== command.id,
  );
  if (changed.length > 0) await host.edit((_editor, draft) => rememberCompile(draft, command.id, changed));
  const action = declarationOf(command, actionId);
  await runCommandAction(
    host,
    actionId === COMPILE_PROMPTED ? { ...action, promptFirst: true } : action,
    nodes,
    context,
  );
}
