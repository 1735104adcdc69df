import { commandsFeature } from './commands/feature';
import { compareFeature } from './compare/feature';
import { consoleFeature } from './console/feature';
import { desktopFeature } from './desktop/feature';
import { editorFeature } from './editor/feature';
import type { Feature } from './feature';
import { goToFileFeature } from './go-to-file/feature';
import { coreFeature } from './menu/window-actions';
import { monitorFeature } from './monitor/feature';
import { openWithFeature } from './open-with/feature';
import { scratchpadFeature } from './scratchpad/feature';
import { searchFeature } from './search/feature';
import { settingsFeature } from './settings/feature';
import { terminalFeature } from './terminal/feature';
import { transfersFeature } from './transfers/feature';
import { urlsFeature } from './urls/feature';
import { userActionsFeature } from './user-actions/feature';
import { viewerFeature } from './viewer/feature';

/** The panel's views come in this order. */
export const FEATURES: Feature[] = [
  coreFeature,
  editorFeature,
  viewerFeature,
  compareFeature,
  searchFeature,
  goToFileFeature,
  terminalFeature,
  commandsFeature,
  consoleFeature,
  transfersFeature,
  openWithFeature,
  urlsFeature,
  userActionsFeature,
  monitorFeature,
  scratchpadFeature,
  settingsFeature,
  desktopFeature,
];
