// The core actions whose class is `inWindow`.

import { nodeId, type TreeNode } from '../../app/tree/nodes';
import type { Feature } from '../feature';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { refreshAll } from '../listings/follow';
import { load } from '../listings/store';
import { followShownFile } from '../properties/shown-file';
import { attempt, undo } from '../status/store';
import { activeTable, showInTable } from '../table/tables';
import { collapseAll, goInto, refreshSelectedRows, selectedRows } from '../tree/store';
import { openPage } from '../views/open-page';
import { PLUGINS_TAB, POOLS_TAB, PROFILES_TAB, showExplanation } from '../views/tabs';
import { focusById } from '../widgets/focus';
import { activeList, selectedNodes, subjectNodes } from './active-selection';
import type { WindowActions } from './run';
import { openPalette } from './store';
import { MOVES } from './window-commands';

function refresh(): void {
  const listed = activeTable().state.view?.children.listed;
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

const WINDOW_ACTIONS: WindowActions = {
  'yonder.palette': () => openPalette(subjectNodes()),
  'yonder.openPools': () => openPage(POOLS_TAB),
  'yonder.openProfiles': () => openPage(PROFILES_TAB),
  'yonder.openPlugins': () => openPage(PLUGINS_TAB),
  'yonder.quit': () => attempt('Quit', () => call('quit', {})),
  'yonder.refreshAll': refreshAll,
  'yonder.collapseAll': collapseAll,
  'yonder.undo': () => undo(),
  'yonder.goInto': goIntoNode,
  'yonder.showInTable': ([node]) => {
    if (node) showInTable(node);
    focusById(activeTable().id);
  },
  'yonder.refresh': refresh,
  'yonder.explain': showExplanation,
  'yonder.properties': () => focusById('properties'),
  'yonder.copyPath': (nodes) => attempt('Copy Path', () => navigator.clipboard.writeText(nodes.map(nodeId).join('\n'))),
};

export const coreFeature: Feature = {
  actions: WINDOW_ACTIONS,
  commands: MOVES,
  start: followShownFile,
  restoreTab: (id) => [POOLS_TAB, PROFILES_TAB, PLUGINS_TAB].find((tab) => tab.id === id),
};
