import type { Binding } from '../menu/bindings';

export const SWITCH_KEYS = {
  caseSensitive: { label: 'Match Case', keys: ['Alt+C'] },
  wholeWord: { label: 'Whole Word', keys: ['Alt+W'] },
  regex: { label: 'Regular Expression', keys: ['Alt+R'] },
} satisfies Record<string, Binding>;
