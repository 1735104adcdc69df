// What the classes of plugin.json name.
export { inWindow } from '../host/actions';
export { runCommand } from './run-command';
