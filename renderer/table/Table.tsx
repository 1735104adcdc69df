import { ChevronDown, ChevronUp } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useLayoutEffect, useMemo, useRef } from 'react';
import type { TreeNode } from '../../app/tree/nodes';
import { useExplorer } from '../host/store';
import { dropProps, useDropPlace } from '../list/drag';
import { focusIndex, NO_SELECTION, type Selection, selectByKey } from '../list/selection';
import { ROW_HEIGHT, scrollIntoView, useViewport, visibleIndexes } from '../list/useViewport';
import { type Children, childAt, listViewOf } from '../listings/children';
import { load } from '../listings/store';
import { setActiveList, subjectNodes } from '../menu/active-selection';
import { pressedIn } from '../menu/bindings';
import { isMenuKey, openMenuAtRow } from '../menu/store';
import { type Column, columnsOf, fitting, NAME_COLUMN } from './columns';
import { open, rowId, showMenu } from './gestures';
import { TABLE_KEYS } from './keys';
import type { TableStore } from './store';
import { TableRow } from './TableRow';

const HEADER_HEIGHT = 28;

function Header({
  table,
  column,
}: {
  table: TableStore;
  column: Pick<Column, 'id' | 'label' | 'format' | 'largestFirst'> & { width?: number };
}): ReactNode {
  const sort = table.use((state) => state.sort);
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
        onClick={() => table.sortBy(column.id, column.largestFirst)}
        onKeyDown={(event) => [' ', 'Enter'].includes(event.key) && event.stopPropagation()}
      >
        {column.label}
        {direction && (sort.descending ? <ChevronDown aria-hidden /> : <ChevronUp aria-hidden />)}
      </button>
    </div>
  );
}

export function Table({ table, node, contents }: { table: TableStore; node: TreeNode; contents: Children }): ReactNode {
  const explorer = useExplorer();
  const selection = table.use((state) => state.selection);
  const ref = useRef<HTMLDivElement>(null);
  const viewport = useViewport(ref);
  const view = useMemo(() => listViewOf(contents), [contents]);
  const columns = useMemo(
    () => fitting(columnsOf(explorer, node, contents), viewport.width),
    [explorer, node, contents, viewport.width],
  );
  const focus = useMemo(() => focusIndex(view, selection), [view, selection]);
  const dropPlace = useDropPlace(table.id);
  const scrolledTo = useRef<{ node?: TreeNode; selection?: Selection }>({});

  // A selection is scrolled to once, which may be when its row arrives.
  useLayoutEffect(() => {
    if (scrolledTo.current.node !== node) ref.current?.scrollTo(0, 0);
    const last = scrolledTo.current.selection;
    // A focus that moved only because its row went must not pull the list away from where the user is reading.
    const isDone =
      last === selection ||
      (last?.focus !== undefined && !selection.keys.has(selection.focus ?? '') && focusIndex(view, last) < 0);
    if (focus >= 0 && !isDone)
      scrollIntoView(ref.current, focus * ROW_HEIGHT, (focus + 1) * ROW_HEIGHT + HEADER_HEIGHT);
    scrolledTo.current = { node, selection: isDone || (focus >= 0 && !contents.loading) ? selection : undefined };
  }, [node, view, selection, focus, contents.loading]);

  function onKeyDown(event: KeyboardEvent): void {
    const { key, altKey } = event;
    const pressed = pressedIn(TABLE_KEYS, event.nativeEvent);
    const next = !pressed && selectByKey(view, selection, event, Math.floor(viewport.height / ROW_HEIGHT) - 2);
    if (next) table.select(next);
    else if (isMenuKey(event))
      openMenuAtRow(document.getElementById(rowId(table, focus)) ?? ref.current, subjectNodes());
    else if (key === 'Enter' && !altKey) open(table, childAt(contents, focus));
    else if (pressed === 'up') table.goUp();
    else if (key === 'Escape') table.update(table.state.filterText ? { filterText: '' } : { selection: NO_SELECTION });
    else if (key === 'F5' && !event.shiftKey && contents.listed) void load(contents.listed);
    else if (pressed) table.stepInHistory(pressed === 'back' ? -1 : 1);
    else return;
    event.preventDefault();
  }

  const indexes = visibleIndexes(viewport, view.count);
  if (focus >= 0 && !indexes.includes(focus)) indexes.push(focus);
  return (
    <div
      ref={ref}
      id={table.id}
      {...dropProps(table.id, node)}
      data-drop={dropPlace}
      className="list table"
      role="grid"
      aria-label="Contents"
      aria-multiselectable
      aria-rowcount={view.count + 1}
      aria-busy={contents.loading}
      aria-activedescendant={focus < 0 ? undefined : rowId(table, focus)}
      tabIndex={0}
      onFocus={() => setActiveList('table')}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => showMenu(table, event)}
    >
      <div role="row" aria-rowindex={1} className="table-header" style={{ height: HEADER_HEIGHT }}>
        <Header table={table} column={{ id: NAME_COLUMN, label: 'Name' }} />
        {columns.map((column) => (
          <Header table={table} key={column.id} column={column} />
        ))}
      </div>
      <div className="rows" style={{ height: view.count * ROW_HEIGHT }}>
        {indexes.map((index) => {
          const key = view.keyAt(index);
          const props = { table, contents, index, explorer, columns };
          return <TableRow key={key} {...props} selected={selection.keys.has(key)} focused={index === focus} />;
        })}
      </div>
    </div>
  );
}
