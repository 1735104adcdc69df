import { ChevronDown, ChevronUp } from 'lucide-react';
import { type KeyboardEvent, type MouseEvent, type ReactNode, useLayoutEffect, useMemo, useRef } from 'react';
import { appearanceOf, labelOf } from '../../app/tree/appearance';
import type { TreeNode } from '../../app/tree/nodes';
import { currentExplorer, useExplorer } from '../host/store';
import { focusIndex, type ListView, NO_SELECTION, only, selectByClick, selectByKey } from '../list/selection';
import { ROW_HEIGHT, scrollIntoView, useViewport, visibleIndexes } from '../list/useViewport';
import { type Children, childAt, childrenWithIds, countOf, idAt, indexOfId } from '../listings/children';
import { load } from '../listings/store';
import { selectedNodes, setActiveList } from '../menu/active-selection';
import { runActionById } from '../menu/run';
import { isMenuKey, openMenu, openMenuAtRow } from '../menu/store';
import { type Column, columnsOf, NAME_COLUMN } from './columns';
import { goUp, showInTable, sortBy, stepInHistory, useTable } from './store';
import { TableRow, tableRowId } from './TableRow';

const HEADER_HEIGHT = 28;

function listViewOf(children: Children): ListView {
  return {
    count: countOf(children),
    keyAt: (index) => idAt(children, index),
    indexOf: (key) => indexOfId(children, key),
    labelAt(index) {
      const node = childAt(children, index);
      return node ? labelOf(currentExplorer(), node) : '';
    },
  };
}

function open(node: TreeNode | undefined): void {
  const explorer = currentExplorer();
  if (node?.kind === 'filter' && explorer.inventory.filter(node.filter)?.prompting)
    runActionById('yonder.prompt', [node]);
  else if (node && appearanceOf(explorer, node).hasChildren) showInTable(node);
}

function Header({ column }: { column: Pick<Column, 'id' | 'label' | 'format'> & { width?: number } }): ReactNode {
  const sort = useTable((state) => state.sort);
  const direction = sort.column !== column.id ? undefined : sort.descending ? 'descending' : 'ascending';
  return (
    <div
      role="columnheader"
      aria-sort={direction}
      className={`cell ${column.width ? (column.format ?? 'text') : 'name'}`}
      style={{ flexBasis: column.width }}
    >
      <button
        type="button"
        onClick={() => sortBy(column.id)}
        onKeyDown={(event) => [' ', 'Enter'].includes(event.key) && event.stopPropagation()}
      >
        {column.label}
        {direction && (sort.descending ? <ChevronDown aria-hidden /> : <ChevronUp aria-hidden />)}
      </button>
    </div>
  );
}

export function Table({ node, contents }: { node: TreeNode; contents: Children }): ReactNode {
  const explorer = useExplorer();
  const selection = useTable((state) => state.selection);
  const ref = useRef<HTMLDivElement>(null);
  const viewport = useViewport(ref);
  const view = useMemo(() => listViewOf(contents), [contents]);
  const columns = useMemo(() => columnsOf(explorer, node, contents), [explorer, node, contents]);
  const focus = useMemo(() => focusIndex(view, selection), [view, selection]);
  const scrolledTo = useRef<{ node?: TreeNode; selection?: unknown }>({});

  // A selection is scrolled to once, which may be when its row arrives.
  useLayoutEffect(() => {
    if (scrolledTo.current.node !== node) ref.current?.scrollTo(0, 0);
    const isDone = scrolledTo.current.selection === selection;
    if (focus >= 0 && !isDone)
      scrollIntoView(ref.current, focus * ROW_HEIGHT, (focus + 1) * ROW_HEIGHT + HEADER_HEIGHT);
    scrolledTo.current = { node, selection: isDone || (focus >= 0 && !contents.loading) ? selection : undefined };
  }, [node, selection, focus, contents.loading]);

  /** With nothing selected, the menu is that of the folder itself. */
  const menuNodes = (): TreeNode[] => (selectedNodes().length > 0 ? selectedNodes() : [node]);

  function onKeyDown(event: KeyboardEvent): void {
    const { key, altKey } = event;
    const next = selectByKey(view, selection, event, Math.floor(viewport.height / ROW_HEIGHT) - 2);
    if (next) useTable.setState({ selection: next });
    else if (isMenuKey(event)) openMenuAtRow(document.getElementById(tableRowId(focus)) ?? ref.current, menuNodes());
    else if (key === 'Enter' && !altKey) open(childAt(contents, focus));
    else if (key === 'Backspace') goUp();
    else if (key === 'Escape') useTable.setState({ selection: NO_SELECTION });
    else if (key === 'F5' && !event.shiftKey && contents.listed) void load(contents.listed);
    else if (altKey && (key === 'ArrowLeft' || key === 'ArrowRight')) stepInHistory(key === 'ArrowLeft' ? -1 : 1);
    else return;
    event.preventDefault();
  }

  function onMenu(event: MouseEvent, key?: string): void {
    event.stopPropagation();
    if (key === undefined) useTable.setState({ selection: NO_SELECTION });
    else if (!selection.keys.has(key)) useTable.setState({ selection: only(key) });
    setActiveList('table');
    openMenu(event, menuNodes());
  }

  const indexes = visibleIndexes(viewport, view.count);
  if (focus >= 0 && !indexes.includes(focus)) indexes.push(focus);
  return (
    <div
      ref={ref}
      id="table"
      className="list table"
      role="grid"
      aria-label="Contents"
      aria-multiselectable
      aria-rowcount={view.count + 1}
      aria-busy={contents.loading}
      aria-activedescendant={focus < 0 ? undefined : tableRowId(focus)}
      tabIndex={0}
      onFocus={() => setActiveList('table')}
      onKeyDown={onKeyDown}
      onContextMenu={onMenu}
    >
      <div role="row" aria-rowindex={1} className="table-header" style={{ height: HEADER_HEIGHT }}>
        <Header column={{ id: NAME_COLUMN, label: 'Name' }} />
        {columns.map((column) => (
          <Header key={column.id} column={column} />
        ))}
      </div>
      <div className="rows" style={{ height: view.count * ROW_HEIGHT }}>
        {indexes.map((index) => {
          const child = childAt(contents, index);
          const key = view.keyAt(index);
          return (
            child && (
              <TableRow
                key={key}
                index={index}
                node={child}
                explorer={explorer}
                columns={columns}
                selected={selection.keys.has(key)}
                focused={index === focus}
                onPick={(event) => useTable.setState({ selection: selectByClick(view, selection, index, event) })}
                onOpen={() => open(child)}
                onMenu={(event) => onMenu(event, key)}
                dragged={() => (selection.keys.has(key) ? childrenWithIds(contents, selection.keys) : [child])}
              />
            )
          );
        })}
      </div>
    </div>
  );
}
