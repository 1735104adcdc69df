import { matchesAccelerator } from '../../app/menus/accelerators';
import { isMac } from '../host/store';
import { activate, closeTerminal, neighbour } from './open';
import type { Shell } from './shell';

/** Plain Ctrl belongs to the shell. */
const MOD = isMac ? 'Meta' : 'Ctrl+Shift';
export const FIND_KEY = `${MOD}+F`;
export const LINK_KEY = `${MOD}+O`;
export const CLOSE_KEY = `${MOD}+W`;

const step = (by: number) => (): void => {
  const next = neighbour(by);
  if (next) activate(next);
};

const COMMANDS: [accelerator: string, run: (shell: Shell) => void][] = [
  [`${MOD}+C`, (shell) => shell.copy()],
  ['Ctrl+Insert', (shell) => shell.copy()],
  [`${MOD}+A`, (shell) => shell.screen.xterm.selectAll()],
  [`${MOD}+K`, (shell) => shell.screen.xterm.clear()],
  [FIND_KEY, (shell) => startFinding(shell)],
  [LINK_KEY, (shell) => shell.pickLink()],
  [CLOSE_KEY, closeTerminal],
  ['Ctrl+PageDown', step(1)],
  ['Ctrl+PageUp', step(-1)],
];

/** Left to the window, or to the browser, which pastes. */
const PASSED = ['F6', 'Shift+F6', 'Ctrl+Tab', 'Ctrl+Shift+Tab', 'Mod+Shift+P', `${MOD}+V`, 'Shift+Insert'];

export function startFinding(shell: Shell): void {
  shell.use.setState({ isFinding: true });
  document.querySelector<HTMLInputElement>('.terminal-find input')?.select();
}

/** Runs the terminal's own keys, and answers whether the shell gets this one. */
export function isForShell(shell: Shell, event: KeyboardEvent): boolean {
  const isPressed = (accelerator: string): boolean => matchesAccelerator(accelerator, event, isMac);
  const [, run] = COMMANDS.find(([accelerator]) => isPressed(accelerator)) ?? [];
  if (run && event.type === 'keydown') {
    event.preventDefault();
    run(shell);
  }
  return !run && !PASSED.some(isPressed) && !(event.ctrlKey && event.code === 'Backquote');
}
