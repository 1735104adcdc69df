import { ChevronRight, LoaderCircle } from 'lucide-react';
import { type MouseEvent, memo, type ReactNode } from 'react';
import { printable } from '../../app/text/printable';
import { appearanceOf } from '../../app/tree/appearance';
import type { Explorer } from '../../app/tree/explorer';
import type { TreeNode } from '../../app/tree/nodes';
import { LINK_LABELS } from '../../app/tree/properties';
import { dragProps, useDropPlace } from '../list/drag';
import { NodeLabel } from '../list/NodeLabel';
import { countOf } from '../listings/children';
import { NoteLine } from '../listings/NoteLine';
import { AS_ROOT, RootMark } from '../widgets/RootMark';
import { draggedWith, open, pick, rowId, showMenu, toggle } from './gestures';
import type { Row, Rows } from './rows';

interface Props {
  rows: Rows;
  index: number;
  explorer: Explorer;
  selected: boolean;
  focused: boolean;
}

function linkBadge(explorer: Explorer, node: TreeNode): { status: string; text: string } | undefined {
  const connection = node.kind === 'connection' ? explorer.connection(node.connection) : undefined;
  if (!connection || connection.origin === 'local') return undefined;
  if (connection.offline) return { status: 'offline', text: 'Working offline' };
  const { status } = explorer.linkOf(node);
  return status === 'disconnected' ? undefined : { status, text: LINK_LABELS[status] };
}

// The tree takes the keys and the focus for all its rows.
export const TreeRow = memo(function TreeRow({ rows, index, explorer, selected, focused }: Props): ReactNode {
  const row = rows.at(index) as Row;
  const { node, note, children, depth } = row;
  const dropPlace = useDropPlace(`tree:${row.key}`);
  const connection = (node ?? row.siblings.listed)?.connection;
  const asRoot = connection !== undefined && explorer.browsesAsRoot(connection);
  const common = {
    id: rowId(index),
    role: 'treeitem',
    'aria-level': depth + 1,
    'aria-selected': selected,
    'data-focused': focused || undefined,
    'data-root': asRoot || undefined,
    style: { transform: `translateY(${row.top}px)`, height: row.height, paddingLeft: 4 + row.indent },
    onClick: (event: MouseEvent) => pick(rows, index, event),
  };
  if (!node) {
    return (
      <div {...common} className="row tree-note">
        {note && <NoteLine note={note} node={row.siblings.listed} tabIndex={-1} />}
      </div>
    );
  }
  const appearance = appearanceOf(explorer, node);
  const badge = linkBadge(explorer, node);
  const isMarked = asRoot && node.kind === 'connection';
  const rowProps = {
    ...common,
    ...dragProps(`tree:${row.key}`, node, () => draggedWith(rows, row.key)),
    'aria-label': printable(appearance.label),
    'aria-description':
      [badge?.text, isMarked && AS_ROOT, appearance.detail && printable(appearance.detail)]
        .filter(Boolean)
        .join(', ') || undefined,
    'aria-expanded': appearance.hasChildren ? children !== undefined : undefined,
    'aria-busy': children?.loading || undefined,
    'aria-posinset': row.position + 1,
    'aria-setsize': countOf(row.siblings),
    onDoubleClick: () => open(row),
    onContextMenu: (event: MouseEvent) => showMenu(event, row.key),
  };
  const twistyProps = {
    onClick(event: MouseEvent): void {
      if (!appearance.hasChildren) return;
      event.stopPropagation();
      toggle(row);
    },
    onDoubleClick: (event: MouseEvent): void => event.stopPropagation(),
  };
  return (
    <div
      {...rowProps}
      className={`row ${node.kind}`}
      data-drop={dropPlace}
      data-dim={(node.kind === 'resource' && node.resource.hidden) || undefined}
    >
      <span className="twisty" {...twistyProps}>
        {children?.loading ? <LoaderCircle className="spin" /> : appearance.hasChildren && <ChevronRight />}
      </span>
      <NodeLabel {...appearance} />
      {isMarked && <RootMark />}
      {badge && <span className={`dot ${badge.status}`} title={badge.text} />}
    </div>
  );
});
