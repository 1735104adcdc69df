// What clicks and keys do in a table.
import type { MouseEvent } from 'react';
import { appearanceOf } from '../../app/tree/appearance';
import type { TreeNode } from '../../app/tree/nodes';
import { currentExplorer } from '../host/store';
import { NO_SELECTION, only } from '../list/selection';
import { type Children, childrenWithIds } from '../listings/children';
import { setActiveList, subjectNodes } from '../menu/active-selection';
import { openLeaf, runActionById } from '../menu/run';
import { openMenu } from '../menu/store';
import type { TableStore } from './store';

export const rowId = (table: TableStore, index: number): string => `${table.id}-row-${index}`;

export function open(table: TableStore, node: TreeNode | undefined): void {
  const explorer = currentExplorer();
  if (node?.kind === 'filter' && explorer.inventory.filter(node.filter)?.prompting)
    runActionById('yonder.prompt', [node]);
  else if (node && appearanceOf(explorer, node).hasChildren) table.show(node);
  else if (node) openLeaf(node);
}

/** Without a row, it is the menu of the folder itself. */
export function showMenu(table: TableStore, event: MouseEvent, key?: string): void {
  event.stopPropagation();
  if (key === undefined) table.select(NO_SELECTION);
  else if (!table.state.selection.keys.has(key)) table.select(only(key));
  setActiveList('table');
  openMenu(event, subjectNodes());
}

export function draggedWith(table: TableStore, contents: Children, key: string): TreeNode[] {
  const { keys } = table.state.selection;
  return childrenWithIds(contents, keys.has(key) ? keys : new Set([key]));
}
