// What the classes of plugin.json name.

export { toggle } from '../core/actions';
export { inWindow } from '../host/actions';
