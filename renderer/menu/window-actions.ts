// The core actions whose class is `inWindow`.
import { CORE_PLUGIN_ID } from '../../app/tree/filter-actions';
import { nodeId, type TreeNode } from '../../app/tree/nodes';
import { currentExplorer } from '../host/store';
import { refreshAll } from '../listings/follow';
import { load } from '../listings/store';
import { attempt, undoDelete } from '../status/store';
import { showInTable, useTable } from '../table/store';
import { openTab, PLUGINS_TAB, POOLS_TAB, PROFILES_TAB, showHelp } from '../tabs/store';
import { collapseAll, goInto, refreshSelectedRows, selectedRows } from '../tree/store';
import { focusById } from '../widgets/focus';
import { activeList, selectedNodes } from './active-selection';
import { openPalette } from './store';

function refresh(): void {
  const listed = useTable.getState().view?.children.listed;
  if (activeList() === 'tree') refreshSelectedRows();
  // A click in the tree also shows the node in the table, open or not.
  if (listed && (activeList() === 'table' || selectedNodes().some((node) => nodeId(node) === nodeId(listed))))
    void load(listed);
}

function goIntoNode([node]: TreeNode[]): void {
  if (!node) return;
  const trail =
    node.kind === 'resource'
      ? [node.connection, node.subsystem, nodeId(node)]
      : currentExplorer().trailOf(node).map(nodeId);
  goInto({ node, path: (activeList() === 'tree' && selectedRows()[0]?.path) || trail });
  focusById('tree');
}

export const WINDOW_ACTIONS: Record<string, (nodes: TreeNode[]) => void> = {
  'yonder.palette': () => openPalette(selectedNodes()),
  'yonder.openPools': () => openTab(POOLS_TAB),
  'yonder.openProfiles': () => openTab(PROFILES_TAB),
  'yonder.openPlugins': () => openTab(PLUGINS_TAB),
  'yonder.refreshAll': refreshAll,
  'yonder.collapseAll': collapseAll,
  'yonder.undo': () => undoDelete(),
  'yonder.help': () => showHelp(CORE_PLUGIN_ID, 'keys'),
  'yonder.goInto': goIntoNode,
  'yonder.showInTable': ([node]) => {
    if (node) showInTable(node);
    focusById('table');
  },
  'yonder.refresh': refresh,
  'yonder.explain': (nodes) => openTab({ id: 'explain', kind: 'explain', title: 'Why Not Here?', icon: 'help', nodes }),
  'yonder.properties': () => focusById('properties'),
  'yonder.copyPath': (nodes) => attempt('Copy Path', () => navigator.clipboard.writeText(nodes.map(nodeId).join('\n'))),
};
