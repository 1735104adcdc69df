// All that can be run at the moment, for the palette and the menu bar.
import { flattenMenu } from '../../app/menus/flatten';
import type { ActionItem } from '../../app/menus/model';
import type { Explorer } from '../../app/tree/explorer';
import { CORE_PLUGIN_ID } from '../../app/tree/filter-actions';
import { menuFor } from '../../app/tree/menu';
import type { TreeNode } from '../../app/tree/nodes';
import { shownTab } from '../tabs/store';
import type { Command } from './bindings';
import { runItem, windowCommands } from './run';

export interface Offer {
  item: ActionItem;
  /** The labels of the submenus around it. */
  trail: string[];
  run(): void;
}

function commandOffer({ id, label, keys: [accelerator], run }: Command, trail: string[] = []): Offer {
  const fixed = { pluginId: CORE_PLUGIN_ID, group: '', enabled: true, separatorBefore: false };
  return { item: { ...fixed, id, key: id, label, accelerator }, trail, run };
}

export function actionOffers(explorer: Explorer, nodes: TreeNode[]): Offer[] {
  return flattenMenu(menuFor(explorer, nodes)).map((flat) => ({ ...flat, run: () => runItem(flat.item, nodes) }));
}

export function tabOffers(): Offer[] {
  const { title = '', list = [] } = shownTab()?.commands ?? {};
  return list.map((command) => commandOffer(command, [title]));
}

export function windowOffers(explorer: Explorer): Offer[] {
  return [...actionOffers(explorer, []), ...windowCommands().map((command) => commandOffer(command))];
}
