import { isMac } from '../host/store';
import type { Binding } from '../menu/bindings';

export const TABLE_KEYS = {
  up: { label: 'Go Up', keys: isMac ? ['Mod+ArrowUp', 'Backspace'] : ['Backspace'] },
  back: { label: 'Back', keys: isMac ? ['Mod+[', 'Alt+ArrowLeft'] : ['Alt+ArrowLeft'] },
  forward: { label: 'Forward', keys: isMac ? ['Mod+]', 'Alt+ArrowRight'] : ['Alt+ArrowRight'] },
} satisfies Record<string, Binding>;
