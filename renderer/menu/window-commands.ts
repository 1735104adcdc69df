import { isMac } from '../host/store';
import { focusNextPane } from '../panes';
import { activeTable } from '../table/tables';
import { activateTab, closeTab, FOLDER_TAB_ID, stepTab, useTabs } from '../tabs/store';
import { focusById } from '../widgets/focus';
import type { Command } from './bindings';

function focusInTable(part: string): void {
  activateTab(FOLDER_TAB_ID);
  focusById(`${activeTable().id}-${part}`);
}

/** They move about the window. */
export const MOVES: Command[] = [
  { id: 'goToPath', label: 'Go to Path', keys: ['Mod+L'], run: () => focusInTable('path') },
  { id: 'narrowTable', label: 'Narrow the Table', keys: ['Mod+F'], run: () => focusInTable('filter') },
  { id: 'goToTree', label: 'Go to Systems', keys: ['Mod+Shift+E'], run: () => focusById('tree') },
  { id: 'closeTab', label: 'Close Tab', keys: ['Mod+W'], run: () => closeTab(useTabs.getState().active) },
  {
    id: 'nextTab',
    label: 'Next Tab',
    keys: ['Ctrl+Tab', isMac ? 'Mod+Shift+]' : 'Ctrl+PageDown'],
    run: () => stepTab(1),
  },
  {
    id: 'previousTab',
    label: 'Previous Tab',
    keys: ['Ctrl+Shift+Tab', isMac ? 'Mod+Shift+[' : 'Ctrl+PageUp'],
    run: () => stepTab(-1),
  },
  { id: 'nextPane', label: 'Next Pane', keys: ['F6'], run: () => focusNextPane(1) },
  { id: 'previousPane', label: 'Previous Pane', keys: ['Shift+F6'], run: () => focusNextPane(-1) },
];
