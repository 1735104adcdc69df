import { flattenMenu } from '../../app/menus/flatten';
import type { ActionItem } from '../../app/menus/model';
import { menuFor } from '../../app/tree/menu';
import type { TreeNode } from '../../app/tree/nodes';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { attempt } from '../status/store';
import type { Command } from './bindings';

/** By action id. */
export type WindowActions = Record<string, (nodes: TreeNode[]) => void>;

let windowActions: WindowActions = {};
let commands: Command[] = [];

/** They are handed in, as they open views that run actions in turn. */
export function setWindowActions(actions: WindowActions, ownCommands: Command[]): void {
  windowActions = actions;
  commands = ownCommands;
}

export function windowCommands(): Command[] {
  return commands;
}

export function runItem({ id, key, label, pluginId }: ActionItem, nodes: TreeNode[]): void {
  const inWindow = currentExplorer().isBuiltin(pluginId) ? windowActions[id] : undefined;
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

/** What Enter and a double click do on a node without children. */
export function openLeaf(node: TreeNode): void {
  runFirst([node], ({ id }) => id === 'yonder.open' || id === 'yonder.runAgain');
}
