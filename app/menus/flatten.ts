import type { ActionItem, MenuItem } from './model';

export interface FlatItem {
  item: ActionItem;
  /** The labels of the submenus around it, outermost first. */
  trail: string[];
}

export function flattenMenu(items: readonly MenuItem[], trail: string[] = []): FlatItem[] {
  return items.flatMap((item) => ('items' in item ? flattenMenu(item.items, [...trail, item.label]) : { item, trail }));
}
