import { createElement } from 'react';
import { DEFAULT_SETTINGS } from '../../app/desktop/settings';
import type { Feature } from '../feature';
import { call } from '../host/client';
import { isDesktop } from '../host/store';
import type { Command } from '../menu/bindings';
import type { Tab } from '../tabs/store';
import { openPage } from '../views/open-page';
import { SettingsView } from './SettingsView';
import { changeSettings, followSettings, stepZoom } from './store';

const SETTINGS_TAB: Tab = {
  id: 'settings',
  title: 'Settings',
  icon: 'settings',
  view: createElement(SettingsView),
  lasting: true,
};

const ZOOM_COMMANDS: Command[] = [
  { id: 'zoomIn', label: 'Zoom In', keys: ['Mod+=', 'Mod++'], run: () => stepZoom(1) },
  { id: 'zoomOut', label: 'Zoom Out', keys: ['Mod+-'], run: () => stepZoom(-1) },
  { id: 'resetZoom', label: 'Reset Zoom', keys: ['Mod+0'], run: () => changeSettings({ zoom: DEFAULT_SETTINGS.zoom }) },
];

export const settingsFeature: Feature = {
  actions: { 'yonder.openSettings': () => openPage(SETTINGS_TAB) },
  // A browser zooms by itself, with the same keys.
  commands: isDesktop ? ZOOM_COMMANDS : [],
  // It ends only when the host goes away.
  start: () => void call('followSettings', {}, { onPart: followSettings }).catch(() => {}),
  restoreTab: (id) => (id === SETTINGS_TAB.id ? SETTINGS_TAB : undefined),
};
