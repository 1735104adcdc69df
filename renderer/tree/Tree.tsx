import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
} from 'react';
import { appearanceOf } from '../../app/tree/appearance';
import { currentExplorer, useExplorer } from '../host/store';
import { focusIndex, NO_SELECTION, only, type Selection, selectByClick, selectByKey } from '../list/selection';
import { indexesBetween, OVERSCAN, ROW_HEIGHT, scrollIntoView, useViewport } from '../list/useViewport';
import { followNote } from '../listings/NoteLine';
import { selectedNodes, setActiveList } from '../menu/active-selection';
import { runActionById } from '../menu/run';
import { isMenuKey, openMenu, openMenuAtRow } from '../menu/store';
import { activeTable } from '../table/tables';
import { keyOf, type Row, type Rows } from './rows';
import { goBack, setOpen, updateTree, useTree } from './store';
import { TreeRow } from './TreeRow';

/** The table waits this long for the arrow keys to rest. */
const FOLLOW_AFTER_MS = 150;
let followTimer: ReturnType<typeof setTimeout> | undefined;

const rowId = (index: number): string => `tree-row-${index}`;

function hasChildren({ node }: Row): boolean {
  return node !== undefined && appearanceOf(currentExplorer(), node).hasChildren;
}

function isPrompting({ node }: Row): boolean {
  return node?.kind === 'filter' && currentExplorer().inventory.filter(node.filter)?.prompting === true;
}

function toggle(row: Row): void {
  if (row.note) followNote(row.note, row.siblings.listed);
  if (!row.node || !hasChildren(row)) return;
  const asks = !row.children && isPrompting(row);
  if (asks) runActionById('yonder.prompt', [row.node]);
  if (!asks || currentExplorer().childrenOf(row.node).length > 0) setOpen(row, !row.children);
}

/** The table shows what is in the row, or for a file what the row is in. Only a click may cause a login. */
function followInTable(row: Row, byClick: boolean): void {
  const isFolder = hasChildren(row);
  const node = isFolder ? row.node : row.siblings.listed;
  if (node && !row.note && !isPrompting(row))
    activeTable().show(node, { connect: byClick, select: isFolder ? undefined : row.path.at(-1) });
}

function select(rows: Rows, selection: Selection, byClick: boolean): void {
  useTree.setState({ selection });
  clearTimeout(followTimer);
  const row = selection.keys.size === 1 ? rows.at(focusIndex(rows, selection)) : undefined;
  if (row && byClick) followInTable(row, true);
  else if (row) followTimer = setTimeout(() => followInTable(row, false), FOLLOW_AFTER_MS);
}

/** Whether the key was one for the tree's structure. */
function handleTreeKey({ key }: KeyboardEvent, rows: Rows, index: number): boolean {
  const row = rows.at(index);
  if (key === 'Backspace') goBack();
  else if (!row) return false;
  else if (key === 'Enter') {
    toggle(row);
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

export function Tree({ rows }: { rows: Rows }): ReactNode {
  const explorer = useExplorer();
  const selection = useTree((state) => state.selection);
  const ref = useRef<HTMLDivElement>(null);
  const { top, height, width } = useViewport(ref);
  const focus = useMemo(() => focusIndex(rows, selection), [rows, selection]);

  useEffect(() => {
    if (width > 0) updateTree({ width });
  }, [width]);

  useLayoutEffect(() => {
    const { rows: current } = useTree.getState();
    const row = current?.at(focusIndex(current, selection));
    if (row) scrollIntoView(ref.current, row.top, row.top + row.height);
  }, [selection]);

  function onKeyDown(event: KeyboardEvent): void {
    const isPlain = !event.altKey && !event.ctrlKey && !event.metaKey;
    const next = selectByKey(rows, selection, event, Math.floor(height / ROW_HEIGHT) - 1);
    if (next) select(rows, next, false);
    else if (isMenuKey(event)) openMenuAtRow(document.getElementById(rowId(focus)) ?? ref.current, selectedNodes());
    else if (event.key === 'Escape') useTree.setState({ selection: { ...NO_SELECTION, focus: selection.focus } });
    else if (!isPlain || !handleTreeKey(event, rows, focus)) return;
    event.preventDefault();
  }

  function onMenu(event: MouseEvent, key?: string): void {
    event.stopPropagation();
    if (key === undefined) useTree.setState({ selection: NO_SELECTION });
    else if (!selection.keys.has(key)) useTree.setState({ selection: only(key) });
    setActiveList('tree');
    openMenu(event, selectedNodes());
  }

  const indexes = indexesBetween(rows.indexAtHeight(top - OVERSCAN), rows.indexAtHeight(top + height + OVERSCAN));
  // The focused row is always drawn, as aria-activedescendant names it.
  if (focus >= 0 && !indexes.includes(focus)) indexes.push(focus);
  return (
    <div
      ref={ref}
      id="tree"
      className="list tree"
      role="tree"
      aria-label="Systems"
      aria-multiselectable
      aria-activedescendant={focus < 0 ? undefined : rowId(focus)}
      tabIndex={0}
      onFocus={() => setActiveList('tree')}
      onKeyDown={onKeyDown}
      onContextMenu={onMenu}
    >
      <div className="rows" style={{ height: rows.height }}>
        {indexes.map((index) => {
          const row = rows.at(index);
          return (
            row && (
              <TreeRow
                key={row.key}
                id={rowId(index)}
                row={row}
                explorer={explorer}
                selected={selection.keys.has(row.key)}
                focused={index === focus}
                onPick={(event) => {
                  ref.current?.focus();
                  if (!row.note) select(rows, selectByClick(rows, selection, index, event), true);
                }}
                onToggle={() => toggle(row)}
                onMenu={(event) => onMenu(event, row.key)}
                dragged={() => rows.nodesWithKeys(selection.keys.has(row.key) ? selection.keys : new Set([row.key]))}
              />
            )
          );
        })}
      </div>
    </div>
  );
}
