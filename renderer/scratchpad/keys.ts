import type { Binding } from '../menu/bindings';

export const SCRATCHPAD_KEYS = {
  open: { label: 'Open', keys: ['Enter'] },
  remove: { label: 'Remove the Shortcut', keys: ['Delete', 'Backspace', 'Shift+Delete'] },
  moveUp: { label: 'Move Up', keys: ['Alt+ArrowUp'] },
  moveDown: { label: 'Move Down', keys: ['Alt+ArrowDown'] },
} satisfies Record<string, Binding>;
