import type { Binding } from '../menu/bindings';

export const COMPARE_KEYS = {
  next: { label: 'Next Difference', keys: ['F7', 'Alt+ArrowDown'] },
  previous: { label: 'Previous Difference', keys: ['Shift+F7', 'Alt+ArrowUp'] },
  reload: { label: 'Read Both Files Again', keys: ['F5'] },
} satisfies Record<string, Binding>;
