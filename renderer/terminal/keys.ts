import { matchesAccelerator } from '../../app/menus/accelerators';
import { isMac } from '../host/store';
import { pressedIn } from '../menu/bindings';
import { PASTE, TERMINAL_KEYS } from './bindings';
import { activate, closeTerminal, neighbour } from './open';
import type { Shell } from './shell';

const step = (by: number) => (): void => {
  const next = neighbour(by);
  if (next) activate(next);
};

const COMMANDS: Record<keyof typeof TERMINAL_KEYS, (shell: Shell) => void> = {
  copy: (shell) => shell.copy(),
  selectAll: (shell) => shell.screen.xterm.selectAll(),
  clear: (shell) => shell.screen.xterm.clear(),
  find: startFinding,
  openLink: (shell) => shell.pickLink(),
  close: closeTerminal,
  next: step(1),
  previous: step(-1),
};

/** Left to the window, or to the browser, which pastes. */
const PASSED = ['F6', 'Shift+F6', 'Ctrl+Tab', 'Ctrl+Shift+Tab', 'Mod+Shift+P', ...PASTE.keys];

export function startFinding(shell: Shell): void {
  shell.use.setState({ isFinding: true });
  document.querySelector<HTMLInputElement>('.terminal-find input')?.select();
}

/** Runs the terminal's own keys, and answers whether the shell gets this one. */
export function isForShell(shell: Shell, event: KeyboardEvent): boolean {
  const isPressed = (accelerator: string): boolean => matchesAccelerator(accelerator, event, isMac);
  const pressed = pressedIn(TERMINAL_KEYS, event);
  const run = pressed && COMMANDS[pressed];
  if (run && event.type === 'keydown') {
    event.preventDefault();
    run(shell);
  }
  return !run && !PASSED.some(isPressed) && !(event.ctrlKey && event.code === 'Backquote');
}
