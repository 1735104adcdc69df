import { deleteLine, moveLineDown, moveLineUp, redo, toggleComment, undo } from '@codemirror/commands';
import { findNext, findPrevious, gotoLine, openSearchPanel, selectNextOccurrence } from '@codemirror/search';
import type { Command, EditorView, KeyBinding } from '@codemirror/view';
import type { Binding } from '../menu/bindings';
import { FIND_KEYS, TEXT_KEYS } from './keys';
import { onceMatched } from './regex-search';

type Name = keyof typeof FIND_KEYS | keyof typeof TEXT_KEYS;

function openReplace(view: EditorView): boolean {
  openSearchPanel(view);
  if (!view.state.selection.main.empty) view.dom.querySelector<HTMLElement>('input[name=replace]')?.focus();
  return true;
}

export const TEXT_COMMANDS: Record<Name, Command> = {
  find: openSearchPanel,
  replace: openReplace,
  findNext: onceMatched(findNext),
  findPrevious: onceMatched(findPrevious),
  goToLine: gotoLine,
  undo,
  redo,
  selectNext: selectNextOccurrence,
  toggleComment,
  moveLineUp,
  moveLineDown,
  deleteLine,
};

function keymapOf(bindings: Record<string, Binding>, scope: string): KeyBinding[] {
  return Object.entries(bindings).flatMap(([name, { keys }]) =>
    keys.map((keys) => ({
      key: keys.replace(/\b[A-Z]$/, (letter) => letter.toLowerCase()).replaceAll('+', '-'),
      run: TEXT_COMMANDS[name as Name],
      scope,
      preventDefault: true,
    })),
  );
}

export const TEXT_KEYMAP = [...keymapOf(FIND_KEYS, 'editor search-panel'), ...keymapOf(TEXT_KEYS, 'editor')];
