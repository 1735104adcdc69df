import { ChevronRight, X } from 'lucide-react';
import { type MouseEvent, type ReactNode, useLayoutEffect } from 'react';
import { shortcutKey } from '../../app/desktop/shortcuts';
import { parentPath } from '../../app/files/paths';
import { printable } from '../../app/text/printable';
import { type Appearance, appearanceOf } from '../../app/tree/appearance';
import type { Explorer } from '../../app/tree/explorer';
import { isFileNode } from '../../app/tree/files';
import { nodeId, type TreeNode } from '../../app/tree/nodes';
import { useExplorer } from '../host/store';
import { collectProps, useDropPlace } from '../list/drag';
import { NodeLabel } from '../list/NodeLabel';
import { focusIndex, only, selectByClick } from '../list/selection';
import { setActiveList } from '../menu/active-selection';
import { openMenu } from '../menu/store';
import { add, onScratchpadKey, open, remove, rowId } from './gestures';
import { listViewOf, SCRATCHPAD_ID, selectedShortcuts, useScratchpad } from './store';

function looksOf(explorer: Explorer, node: TreeNode): Pick<Appearance, 'label' | 'detail' | 'icon'> {
  const { label, icon, detail, displayType } = appearanceOf(explorer, node);
  if (!explorer.exists(node)) return { label: label || displayType, icon: 'warning', detail: 'Not available' };
  const host = explorer.connection(node.connection)?.name;
  if (node.kind === 'connection') return { label, icon, detail };
  return { label, icon, detail: isFileNode(explorer, node) ? `${host}:${parentPath(nodeId(node))}` : host };
}

function Shortcut({ node, index }: { node: TreeNode; index: number }): ReactNode {
  const { nodes, selection } = useScratchpad();
  const [key, looks] = [shortcutKey(node), looksOf(useExplorer(), node)];
  const rowProps = {
    id: rowId(index),
    role: 'option',
    'aria-label': printable(looks.label),
    'aria-description': looks.detail && printable(looks.detail),
    'aria-selected': selection.keys.has(key),
    onClick: (event: MouseEvent) =>
      useScratchpad.setState({ selection: selectByClick(listViewOf(nodes), selection, index, event) }),
    onDoubleClick: () => open(node),
    onContextMenu(event: MouseEvent) {
      if (!selection.keys.has(key)) useScratchpad.setState({ selection: only(key) });
      if (selectedShortcuts().length > 0) openMenu(event, selectedShortcuts());
    },
  };
  return (
    <div {...rowProps} className="row" data-focused={selection.focus === key || undefined}>
      <NodeLabel {...looks} />
      <X className="close" aria-hidden onClick={() => remove([key])}>
        <title>Remove the Shortcut</title>
      </X>
    </div>
  );
}

export function Scratchpad(): ReactNode {
  const { nodes, selection, isOpen = nodes.length > 0 } = useScratchpad();
  const focus = focusIndex(listViewOf(nodes), selection);
  useLayoutEffect(() => void document.getElementById(rowId(focus))?.scrollIntoView({ block: 'nearest' }), [focus]);
  return (
    <section className="scratchpad" data-drop={useDropPlace(SCRATCHPAD_ID)} {...collectProps(SCRATCHPAD_ID, add)}>
      <button type="button" aria-expanded={isOpen} onClick={() => useScratchpad.setState({ isOpen: !isOpen })}>
        <span className="twisty">
          <ChevronRight />
        </span>
        Scratchpad
      </button>
      {isOpen && nodes.length === 0 && (
        <p id={SCRATCHPAD_ID} tabIndex={-1}>
          Drag hosts, filters, folders and files here, or choose Add to Scratchpad.
        </p>
      )}
      {isOpen && nodes.length > 0 && (
        <div
          id={SCRATCHPAD_ID}
          className="list"
          role="listbox"
          aria-label="Scratchpad"
          aria-multiselectable
          aria-activedescendant={focus < 0 ? undefined : rowId(focus)}
          data-pane
          tabIndex={0}
          onFocus={() => setActiveList(SCRATCHPAD_ID)}
          onKeyDown={onScratchpadKey}
        >
          {nodes.map((node, index) => (
            <Shortcut key={shortcutKey(node)} node={node} index={index} />
          ))}
        </div>
      )}
    </section>
  );
}
