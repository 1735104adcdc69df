// What the classes of plugin.json name.
export { inWindow } from '../host/actions';
