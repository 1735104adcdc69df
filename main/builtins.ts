import { archivesPlugin } from './archives';
import { buildsPlugin } from './builds';
import { commandsPlugin } from './commands';
import { comparePlugin } from './compare';
import problems from './console/plugin.json';
import { corePlugin } from './core';
import desktop from './desktop/plugin.json';
import editor from './editor/plugin.json';
import { fileActionsPlugin } from './file-actions';
import goToFile from './go-to-file/plugin.json';
import { inWindow } from './host/actions';
import monitor from './monitor/plugin.json';
import { openWithPlugin } from './open-with';
import type { BuiltinPlugin } from './plugins/builtin';
import search from './search/plugin.json';
import { processesPlugin } from './subsystems/processes';
import { sudoPlugin } from './sudo';
import { terminalPlugin } from './terminal';
import { userActionsPlugin } from './user-actions';
import viewer from './viewer/plugin.json';

/** For a manifest whose only class is `inWindow`. */
function runByWindow(manifest: BuiltinPlugin['manifest']): BuiltinPlugin {
  return { manifest, load: async () => ({ inWindow }) };
}

/** Yonder's own actions. Within a group of a menu, they come in this order. */
export const BUILTINS: BuiltinPlugin[] = [
  runByWindow(editor),
  runByWindow(viewer),
  comparePlugin,
  openWithPlugin,
  sudoPlugin,
  archivesPlugin,
  runByWindow(search),
  runByWindow(goToFile),
  terminalPlugin,
  commandsPlugin,
  runByWindow(problems),
  userActionsPlugin,
  buildsPlugin,
  processesPlugin,
  fileActionsPlugin,
  runByWindow(desktop),
  corePlugin,
  runByWindow(monitor),
];
