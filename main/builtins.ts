import { archivesPlugin } from './archives';
import { comparePlugin } from './compare';
import { corePlugin } from './core';
import { editorPlugin } from './editor';
import { fileActionsPlugin } from './file-actions';
import { goToFilePlugin } from './go-to-file';
import { openWithPlugin } from './open-with';
import type { BuiltinPlugin } from './plugins/builtin';
import { searchPlugin } from './search';
import { sudoPlugin } from './sudo';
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
  fileActionsPlugin,
  corePlugin,
];
