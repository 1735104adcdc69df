import type { Action, PropertyPage, PropertyPageContent } from '../../app/api/types/actions';
import { hasCode, messageOf, toErrorData, YonderError } from '../../app/errors';
import type { ActionDeclaration, Contribution } from '../../app/menus/model';
import { quoted } from '../../app/text/printable';
import { lookupsFor } from '../../app/tree/look-inside';
import { contributionsOf, explainFor, propertyPagesFor } from '../../app/tree/menu';
import type { TreeNode } from '../../app/tree/nodes';
import type { Request } from './client';
import { runCommandAction } from './command-action';
import { findAdapterAction } from './describe';
import type { Host } from './host';
import { lookedInto } from './look-inside';
import { actionContext } from './plugin-context';

/** What the actions of built-in plug-ins are given, as they work on the host's own objects. */
export interface CoreContext extends HostRequest {
  nodes: readonly TreeNode[];
}

export interface HostRequest extends Request {
  host: Host;
}

export type CoreAction = (context: CoreContext, actionId: string) => Promise<void>;

/** Loads the code of the nodes' subsystems, without connecting, so that their adapters' actions are known. */
export async function describeNodes(host: Host, nodes: readonly TreeNode[]): Promise<void> {
  for (const node of nodes) {
    if (node.kind !== 'connection' && !host.explorer.state.descriptions[node.subsystem]) {
      await host.session(node.connection).open(node.subsystem);
    }
  }
}

export async function loadFunction<T>(host: Host, pluginId: string, className: string): Promise<T> {
  const found = await host.loadClass(pluginId, className);
  if (typeof found !== 'function')
    throw new YonderError(
      'plugin',
      `The export ${quoted(className)} of the plug-in ${quoted(pluginId)} is not a plain function.`,
    );
  return found as T;
}

/** Names the plug-in in what it throws, and notes it among its problems. */
export async function blaming<T>(host: Host, pluginId: string, what: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const plugin = host.explorer.state.catalog.plugins.find(({ id }) => id === pluginId);
    if (!plugin || plugin.origin === 'builtin' || toErrorData(error).code !== 'failed') throw error;
    const message = `${quoted(what)} of the plug-in ${quoted(plugin.name)} failed: ${messageOf(error)}`;
    host.plugins.report(pluginId, message);
    throw new YonderError('plugin', message, { cause: error });
  }
}

async function runAdapterAction(host: Host, key: string, nodes: readonly TreeNode[], request: Request): Promise<void> {
  const { client, signal } = request;
  for (const connection of new Set(nodes.map((node) => node.connection))) {
    const own = nodes.filter((node) => node.kind !== 'connection').filter((node) => node.connection === connection);
    const id = own[0]?.subsystem ?? '';
    const { subsystem } = await host.session(connection).connect(id, client.ui, signal);
    const resources = own.flatMap((node) => (node.kind === 'resource' ? node.resource : []));
    await findAdapterAction(id, subsystem, key)?.run(resources, { ui: client.ui, signal });
  }
}

async function perform(
  host: Host,
  pluginId: string,
  action: ActionDeclaration,
  nodes: readonly TreeNode[],
  request: Request,
  checked: boolean | undefined,
): Promise<void> {
  if (action.command !== undefined) return runCommandAction(host, action, nodes, request);
  if (action.class !== undefined && host.explorer.isBuiltin(pluginId)) {
    return (await loadFunction<CoreAction>(host, pluginId, action.class))({ ...request, host, nodes }, action.id);
  }
  await blaming(host, pluginId, action.label, async () => {
    if (action.class === undefined) return runAdapterAction(host, action.key, nodes, request);
    const run = await loadFunction<Action>(host, pluginId, action.class);
    await run({ ...actionContext(host, nodes, request), checked });
  });
}

/** The first action that `isMeant` and that the selection's menu offers. Otherwise it says which rule is in the way. */
async function chooseAction(
  host: Host,
  nodes: readonly TreeNode[],
  name: string,
  isMeant: (action: ActionDeclaration) => boolean,
  signal: AbortSignal,
): Promise<{ contribution: Contribution; action: ActionDeclaration }> {
  const meant = contributionsOf(host.explorer).filter(({ actions }) => actions.some(isMeant));
  const known = await lookedInto(host, nodes, lookupsFor(host.explorer, nodes, meant), signal);
  const candidates = meant.flatMap((contribution) =>
    contribution.actions.filter(isMeant).map((action) => {
      const [verdict] = explainFor(host.explorer, known, [{ ...contribution, actions: [action] }]);
      return { contribution, action, outcome: verdict?.outcome, reason: verdict?.reason };
    }),
  );
  const [best] = ['shown', 'disabled', 'hidden'].flatMap((wanted) =>
    candidates.filter(({ outcome }) => outcome === wanted),
  );
  if (!best) throw new YonderError('not-found', `There is no action ${quoted(name)}.`);
  if (best.outcome === 'shown') return best;
  throw new YonderError(
    'invalid',
    `The action ${quoted(best.action.id)} is ${best.outcome} for this selection: ${best.reason}`,
  );
}

/** `by` is `key` for an item of a menu, and `id` for a name that someone typed. */
export async function runAction(
  host: Host,
  by: 'key' | 'id',
  name: string,
  nodes: readonly TreeNode[],
  request: Request,
): Promise<void> {
  const { contribution, action } = await chooseAction(host, nodes, name, (one) => one[by] === name, request.signal);
  const { toggles } = host.store.workspace.preferences;
  const checked =
    action.state === undefined ? undefined : !(Object.hasOwn(toggles, action.id) ? toggles[action.id] : action.state);
  try {
    await perform(host, contribution.pluginId, action, nodes, request, checked);
  } catch (error) {
    throw request.signal.aborted && !hasCode(error, 'cancelled') ? new YonderError('cancelled', 'Cancelled.') : error;
  }
  if (checked === undefined) return;
  await host.edit((_editor, draft) => {
    draft.preferences.toggles[action.id] = checked;
  });
}

export async function openPropertyPage(
  host: Host,
  id: string,
  node: TreeNode,
  request: Request,
): Promise<PropertyPageContent> {
  const page = propertyPagesFor(host.explorer, node).find((candidate) => candidate.id === id);
  if (!page) throw new YonderError('not-found', `There is no property page ${quoted(id)} for this object.`);
  const { pluginId, name, class: className = '', unavailable } = page;
  if (unavailable) throw new YonderError('plugin', unavailable);
  return blaming(host, pluginId, name, async () =>
    (await loadFunction<PropertyPage>(host, pluginId, className))(actionContext(host, [node], request)),
  );
}

/** The class of a built-in action that the window runs itself. */
export async function inWindow(): Promise<void> {
  throw new YonderError('unsupported', 'This action works only in the window.');
}
