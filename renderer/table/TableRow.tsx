import type { MouseEvent, ReactNode } from 'react';
import { printable } from '../../app/text/printable';
import { appearanceOf } from '../../app/tree/appearance';
import type { Explorer } from '../../app/tree/explorer';
import type { TreeNode } from '../../app/tree/nodes';
import { dragProps, useDropPlace } from '../list/drag';
import { NodeLabel } from '../list/NodeLabel';
import { ROW_HEIGHT } from '../list/useViewport';
import { type Column, cellText } from './columns';

interface Props {
  id: string;
  index: number;
  node: TreeNode;
  explorer: Explorer;
  columns: Column[];
  selected: boolean;
  focused: boolean;
  onPick(event: MouseEvent): void;
  onOpen(): void;
  onMenu(event: MouseEvent): void;
  dragged(): TreeNode[];
}

// The table takes the keys and the focus for all its rows.
export function TableRow({
  id,
  index,
  node,
  explorer,
  columns,
  selected,
  focused,
  onPick,
  onOpen,
  onMenu,
  dragged,
}: Props): ReactNode {
  const appearance = appearanceOf(explorer, node);
  const rowProps = {
    ...dragProps(id, node, dragged),
    id,
    role: 'row',
    'aria-label': printable(appearance.label),
    'aria-rowindex': index + 2,
    'aria-selected': selected,
    onClick: onPick,
    onDoubleClick: onOpen,
    onContextMenu: onMenu,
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
        <NodeLabel {...appearance} />
      </div>
      {columns.map((column) => (
        <div
          key={column.id}
          role="gridcell"
          className={`cell ${column.format ?? 'text'}`}
          style={{ flexBasis: column.width }}
        >
          {printable(cellText(explorer, node, column))}
        </div>
      ))}
    </div>
  );
}
