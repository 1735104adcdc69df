// What the classes of plugin.json name.
import { YonderError } from '../../app/errors';

export { editConnection, newConnection } from './connection-form';
export { connect, diagnoseConnection, disconnect, workOffline, workOnline } from './connections';
export { deleteNodes } from './delete';
export { importProfile } from './exchange';
export { changeFilter, copyFilters, fillInFilter, filterFromResource, moveFilters, newFilter } from './filters';
export { choosePools, copyPool, exportPool, movePool, newPoolHere } from './pools';
export { rename } from './rename';
export { moveDown, moveUp } from './reorder';

/** The window runs these itself. */
export async function inWindow(): Promise<void> {
  throw new YonderError('unsupported', 'This action works only in the window.');
}

/** The host keeps a toggle's state, and the views read it from there. */
export async function toggle(): Promise<void> {}
