import { type MouseEvent, memo, type ReactNode } from 'react';
import { printable } from '../../app/text/printable';
import { appearanceOf } from '../../app/tree/appearance';
import type { Explorer } from '../../app/tree/explorer';
import { nodeId, type TreeNode } from '../../app/tree/nodes';
import { dragProps, useDropPlace } from '../list/drag';
import { NodeLabel } from '../list/NodeLabel';
import { selectByClick } from '../list/selection';
import { ROW_HEIGHT } from '../list/useViewport';
import { type Children, childAt, listViewOf } from '../listings/children';
import { type Column, cellText } from './columns';
import { draggedWith, open, rowId, showMenu } from './gestures';
import type { TableStore } from './store';

interface Props {
  table: TableStore;
  contents: Children;
  index: number;
  explorer: Explorer;
  columns: Column[];
  selected: boolean;
  focused: boolean;
}

// The table takes the keys and the focus for all its rows.
export const TableRow = memo(function TableRow({
  table,
  contents,
  index,
  explorer,
  columns,
  selected,
  focused,
}: Props): ReactNode {
  const node = childAt(contents, index) as TreeNode;
  const [id, key] = [rowId(table, index), nodeId(node)];
  const appearance = appearanceOf(explorer, node);
  const texts = columns.map((column) => cellText(explorer, node, column));
  const rowProps = {
    ...dragProps(id, node, () => draggedWith(table, contents, key)),
    id,
    role: 'row',
    'aria-label': printable(appearance.label),
    'aria-rowindex': index + 2,
    'aria-selected': selected,
    onClick: (event: MouseEvent) =>
      table.select(selectByClick(listViewOf(contents), table.state.selection, index, event)),
    onDoubleClick: () => open(table, node),
    onContextMenu: (event: MouseEvent) => showMenu(table, event, key),
  };
  return (
    <div
      {...rowProps}
      className="row"
      style={{ transform: `translateY(${index * ROW_HEIGHT}px)` }}
      data-focused={focused || undefined}
      data-drop={useDropPlace(id)}
      data-dim={(node.kind === 'resource' && node.resource.hidden) || undefined}
    >
      <div role="gridcell" className="cell name">
        <NodeLabel {...appearance} detail={texts.includes(appearance.detail ?? '') ? undefined : appearance.detail} />
      </div>
      {columns.map((column, place) => (
        <div
          key={column.id}
          role="gridcell"
          className={`cell ${column.format ?? 'text'}`}
          style={{ flexBasis: column.width }}
        >
          {printable(texts[place] ?? '')}
        </div>
      ))}
    </div>
  );
});
