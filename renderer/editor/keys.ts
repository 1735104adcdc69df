import { COMPILE_KEY } from '../../app/user-actions/contributions';
import { isMac } from '../host/store';
import type { Binding } from '../menu/bindings';

/** Of the find panel and the text alike. */
export const FIND_KEYS = {
  find: { label: 'Find', keys: ['Mod+F'] },
  replace: { label: 'Replace', keys: [isMac ? 'Mod+Alt+F' : 'Ctrl+H'] },
  findNext: { label: 'Find Next', keys: isMac ? ['Mod+G', 'F3'] : ['F3'] },
  findPrevious: { label: 'Find Previous', keys: isMac ? ['Mod+Shift+G', 'Shift+F3'] : ['Shift+F3'] },
  goToLine: { label: 'Go to Line', keys: ['Ctrl+G'] },
} satisfies Record<string, Binding>;

export const TEXT_KEYS = {
  undo: { label: 'Undo', keys: ['Mod+Z'] },
  redo: { label: 'Redo', keys: isMac ? ['Mod+Shift+Z'] : ['Mod+Y', 'Mod+Shift+Z'] },
  selectNext: { label: 'Select Next Occurrence', keys: ['Mod+D'] },
  toggleComment: { label: 'Toggle Comment', keys: ['Mod+/'] },
  moveLineUp: { label: 'Move Line Up', keys: ['Alt+ArrowUp'] },
  moveLineDown: { label: 'Move Line Down', keys: ['Alt+ArrowDown'] },
  deleteLine: { label: 'Delete Line', keys: ['Mod+Shift+K'] },
} satisfies Record<string, Binding>;

export const FILE_KEYS = {
  save: { label: 'Save', keys: ['Mod+S'] },
  compile: { label: 'Save and Compile', keys: [COMPILE_KEY] },
  wrap: { label: 'Wrap Lines', keys: ['Alt+Z'] },
  reload: { label: 'Reload from the Host', keys: [] },
  compare: { label: 'Compare with the Host', keys: [] },
  encoding: { label: 'Change Encoding…', keys: [] },
  actions: { label: 'File Actions…', keys: [] },
  endings: { label: 'Convert Line Endings', keys: [] },
} satisfies Record<string, Binding>;

export const EDITOR_KEYS = { ...FILE_KEYS, ...FIND_KEYS, ...TEXT_KEYS };
