import type { Binding } from '../menu/bindings';

export const VIEWER_KEYS = {
  find: { label: 'Find', keys: ['Mod+F'] },
  findNext: { label: 'Find Next', keys: ['F3'] },
  findPrevious: { label: 'Find Previous', keys: ['Shift+F3'] },
  goTo: { label: 'Go to a Line, a Share or a Byte', keys: ['Mod+G'] },
  reload: { label: 'Read Again', keys: ['F5'] },
  wrap: { label: 'Wrap Lines', keys: ['Alt+Z'] },
  follow: { label: 'Follow', keys: ['Shift+F'] },
} satisfies Record<string, Binding>;
