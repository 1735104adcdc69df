// What the classes of plugin.json name.

export { inWindow } from '../host/actions';
export { editConnection, newConnection } from './connection-form';
export { connect, diagnoseConnection, disconnect, workOffline, workOnline } from './connections';
export { deleteNodes } from './delete';
export { importProfile } from './exchange';
export { changeFilter, copyFilters, fillInFilter, filterFromResource, moveFilters, newFilter } from './filters';
export { choosePools, copyPool, exportPool, movePool, newPoolHere } from './pools';
export { rename } from './rename';
export { moveDown, moveUp } from './reorder';

/** The host keeps a toggle's state, and the views read it from there. */
export async function toggle(): Promise<void> {}
