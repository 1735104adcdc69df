import { flattenMenu } from '../../app/menus/flatten';
import type { ActionItem } from '../../app/menus/model';
import { CORE_PLUGIN_ID } from '../../app/tree/filter-actions';
import { menuFor } from '../../app/tree/menu';
import type { TreeNode } from '../../app/tree/nodes';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { attempt } from '../status/store';
import { WINDOW_ACTIONS } from './window-actions';

export function runItem({ id, key, label, pluginId }: ActionItem, nodes: TreeNode[]): void {
  const inWindow = pluginId === CORE_PLUGIN_ID ? WINDOW_ACTIONS[id] : undefined;
  if (inWindow) inWindow(nodes);
  else attempt(label.replace(/…$/, ''), (signal) => call('run', { key, nodes }, { signal }));
}

/** Runs the first enabled action of the nodes' menu that `isMeant`. Answers whether there was one. */
export function runFirst(nodes: TreeNode[], isMeant: (item: ActionItem) => boolean): boolean {
  const found = flattenMenu(menuFor(currentExplorer(), nodes)).find(({ item }) => item.enabled && isMeant(item));
  if (found) runItem(found.item, nodes);
  return found !== undefined;
}

export function runActionById(id: string, nodes: TreeNode[]): void {
  runFirst(nodes, (item) => item.id === id);
}
