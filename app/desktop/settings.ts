import type { Settings } from '../contract/desktop';

export const ZOOMS = [50, 67, 80, 90, 100, 110, 125, 150, 175, 200];

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  zoom: 100,
  fontSize: 12.5,
  wrapLines: false,
  restoreWindow: true,
};
