import { type Binding, keysFor } from '../menu/bindings';

export const SCRATCHPAD_KEYS = {
  open: { label: 'Open', keys: ['Enter'] },
  // They must never reach the actions that delete the file itself.
  remove: { label: 'Remove the Shortcut', keys: ['Delete', 'Shift+Delete'].flatMap(keysFor) },
  moveUp: { label: 'Move Up', keys: ['Alt+ArrowUp'] },
  moveDown: { label: 'Move Down', keys: ['Alt+ArrowDown'] },
} satisfies Record<string, Binding>;
