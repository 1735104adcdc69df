import { isMac } from '../host/store';
import type { Binding } from '../menu/bindings';

/** Plain Ctrl belongs to the shell. */
const MOD = isMac ? 'Meta' : 'Ctrl+Shift';

export const PASTE: Binding = { label: 'Paste', keys: [`${MOD}+V`, 'Shift+Insert'] };

export const TERMINAL_KEYS = {
  copy: { label: 'Copy', keys: [`${MOD}+C`, 'Ctrl+Insert'] },
  selectAll: { label: 'Select All', keys: [`${MOD}+A`] },
  clear: { label: 'Clear', keys: [`${MOD}+K`] },
  find: { label: 'Find', keys: [`${MOD}+F`] },
  openLink: { label: 'Open a Link', keys: [`${MOD}+O`] },
  close: { label: 'Close Terminal', keys: [`${MOD}+W`] },
  next: { label: 'Next Terminal', keys: ['Ctrl+PageDown'] },
  previous: { label: 'Previous Terminal', keys: ['Ctrl+PageUp'] },
} satisfies Record<string, Binding>;
