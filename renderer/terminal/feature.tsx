import { lazy } from 'react';
import type { TreeNode } from '../../app/tree/nodes';
import type { Feature } from '../feature';
import { attempt } from '../status/store';
import { TERMINAL_PANEL } from './ids';

const TerminalView = lazy(async () => ({ default: (await import('./TerminalView')).TerminalView }));

function withTerminals(use: (terminals: typeof import('./open')) => void): void {
  attempt('Terminal', () => import('./open').then(use));
}

const openAt = (nodes: TreeNode[]): void => withTerminals(({ openTerminalAt }) => nodes.forEach(openTerminalAt));
const toggle = (): void => withTerminals(({ toggleTerminal }) => toggleTerminal());
const openInView = (): void => withTerminals(({ openTerminalInView }) => openTerminalInView());

/** By the key's place, as many layouts have no backquote; and from text fields too. */
function onKey(event: KeyboardEvent): void {
  if (event.code !== 'Backquote' || !event.ctrlKey || event.altKey || document.querySelector('dialog[open]')) return;
  event.preventDefault();
  if (event.shiftKey) openInView();
  else toggle();
}

export const terminalFeature: Feature = {
  actions: {
    'yonder.toggleTerminal': toggle,
    'yonder.newTerminal': openInView,
    'yonder.openTerminal': openAt,
    'yonder.openTerminalHere': openAt,
    'yonder.openTerminalAtFilter': openAt,
    'yonder.openTerminalOfCommands': openAt,
  },
  panel: { id: TERMINAL_PANEL, title: 'Terminal', view: <TerminalView /> },
  start: () => addEventListener('keydown', onKey),
};
