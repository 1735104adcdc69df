import type { Command } from '../menu/bindings';
import { attempt } from '../status/store';
import { saveAndCompile } from './compile';
import type { Editing } from './editing';
import { showFileMenu } from './file-menu';
import { EDITOR_KEYS, type FILE_KEYS } from './keys';
import { TEXT_COMMANDS } from './text-commands';

export const FILE_COMMANDS: Record<keyof typeof FILE_KEYS, (editing: Editing) => void> = {
  save: (editing) => void editing.save(),
  compile: (editing) => attempt('Compile', (signal) => saveAndCompile(editing, signal)),
  wrap: (editing) => editing.configure({ wraps: !editing.state.wraps }),
  reload: (editing) => attempt('Reload', async () => (await editing.mayLeave()) && editing.open()),
  compare: (editing) => attempt('Compare', (signal) => editing.compare(signal)),
  encoding: (editing) => attempt('Encoding', () => editing.changeEncoding()),
  actions: (editing) => showFileMenu(editing),
  endings: (editing) => editing.convertEndings(),
};

/** For an editor that has its text. */
export function commandsOf(editing: Editing): Command[] {
  return Object.entries(EDITOR_KEYS).map(([name, binding]) => ({
    ...binding,
    id: `editor.${name}`,
    run() {
      editing.view.focus();
      if (name in FILE_COMMANDS) FILE_COMMANDS[name as keyof typeof FILE_COMMANDS](editing);
      else TEXT_COMMANDS[name as keyof typeof TEXT_COMMANDS](editing.view);
    },
  }));
}
