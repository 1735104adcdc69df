import { compareFeature } from './compare/feature';
import { editorFeature } from './editor/feature';
import type { Feature } from './feature';
import { goToFileFeature } from './go-to-file/feature';
import { coreFeature } from './menu/window-actions';
import { openWithFeature } from './open-with/feature';
import { searchFeature } from './search/feature';
import { transfersFeature } from './transfers/feature';
import { viewerFeature } from './viewer/feature';

export const FEATURES: Feature[] = [
  coreFeature,
  goToFileFeature,
  searchFeature,
  openWithFeature,
  compareFeature,
  viewerFeature,
  editorFeature,
  transfersFeature,
];
