import { create } from 'zustand';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { folderOf } from '../../app/tree/files';
import type { TreeNode } from '../../app/tree/nodes';
import { currentExplorer } from '../host/store';
import { hidePanel, showPanel, usePanel } from '../panel/store';
import { attempt } from '../status/store';
import { activeTable } from '../table/tables';
import { TERMINAL_PANEL } from './ids';
import { Shell } from './shell';

export const useTerminals = create<{ shells: Shell[]; active?: Shell }>(() => ({ shells: [] }));

export function activate(shell: Shell): void {
  useTerminals.setState({ active: shell });
  showPanel(TERMINAL_PANEL);
  shell.screen.focus();
}

export function neighbour(step: number): Shell | undefined {
  const { shells, active } = useTerminals.getState();
  return active && shells.at((shells.indexOf(active) + step) % shells.length);
}

export function openTerminalAt(node: TreeNode): void {
  const shell = new Shell(node.connection, folderOf(currentExplorer(), node));
  useTerminals.setState(({ shells }) => ({ shells: [...shells, shell] }));
  activate(shell);
  // By then the panel is drawn, and the shell starts at its size.
  requestAnimationFrame(() => void shell.start());
}

export function openTerminalInView(): void {
  openTerminalAt(activeTable().state.view?.node ?? { kind: 'connection', connection: LOCAL_CONNECTION_ID });
}

export function toggleTerminal(): void {
  const { active } = useTerminals.getState();
  if (!active) openTerminalInView();
  else if (usePanel.getState().shown === TERMINAL_PANEL && document.activeElement?.closest('.terminals')) hidePanel();
  else activate(active);
}

export function closeTerminal(shell: Shell): void {
  attempt('Close the terminal', async () => {
    if (!(await shell.mayClose())) return;
    const { shells, active } = useTerminals.getState();
    if (!shells.includes(shell)) return;
    const left = shells.filter((other) => other !== shell);
    const next = active === shell ? (left[shells.indexOf(shell)] ?? left.at(-1)) : active;
    useTerminals.setState({ shells: left, active: next });
    shell.dispose();
    if (next) next.screen.focus();
    else if (usePanel.getState().shown === TERMINAL_PANEL) hidePanel();
  });
}
