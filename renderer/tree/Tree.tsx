import { type KeyboardEvent, type ReactNode, useEffect, useLayoutEffect, useMemo, useRef } from 'react';
import { useExplorer } from '../host/store';
import { focusIndex, NO_SELECTION, selectByKey } from '../list/selection';
import { indexesBetween, OVERSCAN, ROW_HEIGHT, scrollIntoView, useViewport } from '../list/useViewport';
import { selectedNodes, setActiveList } from '../menu/active-selection';
import { isMenuKey, openMenuAtRow } from '../menu/store';
import { handleTreeKey, rowId, select, showMenu } from './gestures';
import type { Rows } from './rows';
import { updateTree, useTree } from './store';
import { TreeRow } from './TreeRow';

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
      onContextMenu={showMenu}
    >
      <div className="rows" style={{ height: rows.height }}>
        {indexes.map((index) => {
          const key = rows.keyAt(index);
          return (
            <TreeRow
              key={key}
              rows={rows}
              index={index}
              explorer={explorer}
              selected={selection.keys.has(key)}
              focused={index === focus}
            />
          );
        })}
      </div>
    </div>
  );
}
