import { YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import { resourceNode } from '../../app/tree/nodes';
import { COMPILE } from '../../app/user-actions/contributions';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { runFirst } from '../menu/run';
import type { Editing } from './editing';

/** Saves first. If the text stays unsaved, the editor says why, and the old text is not compiled. */
export async function saveAndCompile(editing: Editing, signal: AbortSignal): Promise<void> {
  if (editing.state.dirty) await editing.save();
  const { connection, path } = editing.file.getState().place;
  const address = currentExplorer().filesOf(connection);
  if (editing.state.dirty || !address) return;
  const file = await call('locate', { ...address, path }, { signal });
  if (!runFirst([resourceNode(address, file)], ({ id }) => id === COMPILE))
    throw new YonderError('unsupported', `No compile command fits ${quoted(file.name)}. Add one under User Actions.`);
}
