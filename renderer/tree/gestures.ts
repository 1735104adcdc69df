// What clicks and keys do in the tree.
import type { KeyboardEvent, MouseEvent } from 'react';
import { appearanceOf } from '../../app/tree/appearance';
import { isListed, type TreeNode } from '../../app/tree/nodes';
import { currentExplorer } from '../host/store';
import { focusIndex, NO_SELECTION, only, type Selection, selectByClick } from '../list/selection';
import { followNote } from '../listings/NoteLine';
import { selectedNodes, setActiveList } from '../menu/active-selection';
import { openLeaf, runActionById } from '../menu/run';
import { openMenu } from '../menu/store';
import { activeTable } from '../table/tables';
import { activateTab, FOLDER_TAB_ID } from '../tabs/store';
import { focusById } from '../widgets/focus';
import { keyOf, type Row, type Rows } from './rows';
import { goBack, setOpen, useTree } from './store';

/** The table waits this long for the arrow keys to rest. */
const FOLLOW_AFTER_MS = 150;
let followTimer: ReturnType<typeof setTimeout> | undefined;

export const rowId = (index: number): string => `tree-row-${index}`;

function hasChildren({ node }: Row): boolean {
  return node !== undefined && appearanceOf(currentExplorer(), node).hasChildren;
}

function isPrompting({ node }: Row): boolean {
  return node?.kind === 'filter' && currentExplorer().inventory.filter(node.filter)?.prompting === true;
}

export function toggle(row: Row): void {
  if (row.note) followNote(row.note, row.siblings.listed);
  if (!row.node || !hasChildren(row)) return;
  const asks = !row.children && isPrompting(row);
  if (asks) runActionById('yonder.prompt', [row.node]);
  if (!asks || currentExplorer().childrenOf(row.node).length > 0) setOpen(row, !row.children);
}

/** What a double click or Enter does. */
export function open(row: Row): void {
  if (row.node && !hasChildren(row)) openLeaf(row.node);
  else toggle(row);
}

/** The table shows what is in the row, or for a file what the row is in. Only a click may cause a login. */
function followInTable(row: Row, byClick: boolean): void {
  const isFolder = hasChildren(row);
  const node = isFolder ? row.node : row.siblings.listed;
  if (node && !row.note && !isPrompting(row))
    activeTable().show(node, { connect: byClick, select: isFolder ? undefined : row.path.at(-1) });
}

export function select(rows: Rows, selection: Selection, byClick: boolean): void {
  useTree.setState({ selection });
  clearTimeout(followTimer);
  const row = selection.keys.size === 1 ? rows.at(focusIndex(rows, selection)) : undefined;
  if (row?.node && byClick && isListed(row.node)) activateTab(FOLDER_TAB_ID);
  if (row && byClick) followInTable(row, true);
  else if (row) followTimer = setTimeout(() => followInTable(row, false), FOLLOW_AFTER_MS);
}

/** Whether the key was one for the tree's structure. */
export function handleTreeKey({ key }: KeyboardEvent, rows: Rows, index: number): boolean {
  const row = rows.at(index);
  if (key === 'Backspace') goBack();
  else if (!row) return false;
  else if (key === 'Enter') {
    open(row);
    followInTable(row, !row.children);
  } else if (key === 'ArrowRight') {
    if (row.children) select(rows, only(rows.keyAt(index + 1)), false);
    else if (hasChildren(row)) toggle(row);
  } else if (key === 'ArrowLeft') {
    if (row.children) setOpen(row, false);
    else if (row.depth > 0) select(rows, only(keyOf(row.path.slice(0, -1))), false);
  } else return false;
  return true;
}

export function pick(rows: Rows, index: number, event: MouseEvent): void {
  focusById('tree');
  if (!rows.at(index)?.note) select(rows, selectByClick(rows, useTree.getState().selection, index, event), true);
}

/** Without a row, it is the window's menu. */
export function showMenu(event: MouseEvent, key?: string): void {
  event.stopPropagation();
  if (key === undefined) useTree.setState({ selection: NO_SELECTION });
  else if (!useTree.getState().selection.keys.has(key)) useTree.setState({ selection: only(key) });
  setActiveList('tree');
  openMenu(event, selectedNodes());
}

export function draggedWith(rows: Rows, key: string): TreeNode[] {
  const { keys } = useTree.getState().selection;
  return rows.nodesWithKeys(keys.has(key) ? keys : new Set([key]));
}
