import { archivesPlugin } from './archives';
import { buildsPlugin } from './builds';
import { commandsPlugin } from './commands';
import { comparePlugin } from './compare';
import { consolePlugin } from './console';
import { corePlugin } from './core';
import { desktopPlugin } from './desktop';
import { editorPlugin } from './editor';
import { fileActionsPlugin } from './file-actions';
import { goToFilePlugin } from './go-to-file';
import { monitorPlugin } from './monitor';
import { openWithPlugin } from './open-with';
import type { BuiltinPlugin } from './plugins/builtin';
import { searchPlugin } from './search';
import { processesPlugin } from './subsystems/processes';
import { sudoPlugin } from './sudo';
import { terminalPlugin } from './terminal';
import { userActionsPlugin } from './user-actions';
import { viewerPlugin } from './viewer';

/** Yonder's own actions. Within a group of a menu, they come in this order. */
export const BUILTINS: BuiltinPlugin[] = [
  editorPlugin,
  viewerPlugin,
  comparePlugin,
  openWithPlugin,
  sudoPlugin,
  archivesPlugin,
  searchPlugin,
  goToFilePlugin,
  terminalPlugin,
  commandsPlugin,
  consolePlugin,
  userActionsPlugin,
  buildsPlugin,
  processesPlugin,
  fileActionsPlugin,
  desktopPlugin,
  corePlugin,
  monitorPlugin,
];
