import { type ComponentType, createElement } from 'react';
import type { Part } from '../../app/contract/calls';
import type { Feature } from '../feature';
import { call } from '../host/client';
import { isDesktop, isMac } from '../host/store';
import type { Command } from '../menu/bindings';
import { attempt } from '../status/store';
import { showLocation } from '../table/show-location';
import { activateTab, FOLDER_TAB_ID } from '../tabs/store';
import { openPage } from '../views/open-page';
import { request } from '../views/Page';
import { chooseInMenuBar, keepMenuBar } from './menu-bar';
import { showLog } from './show-log';

function opening(id: string, title: string, icon: string, load: () => Promise<{ default: ComponentType }>): () => void {
  return () => attempt(title, async () => openPage({ id, title, icon, view: createElement((await load()).default) }));
}

function follow(part: Part<'followDesktop'>): void {
  if ('chosen' in part) chooseInMenuBar(part.chosen);
  else {
    activateTab(FOLDER_TAB_ID);
    void showLocation(part.location);
  }
}

const FULL_SCREEN: Command = {
  id: 'fullScreen',
  label: 'Full Screen',
  keys: [isMac ? 'Mod+Ctrl+F' : 'F11'],
  run: () => request('Full Screen', 'toggleFullScreen', {}),
};

export const desktopFeature: Feature = {
  actions: { 'yonder.help': opening('shortcuts', 'Keyboard Shortcuts', 'keyboard', () => import('./ShortcutsView')) },
  commands: [
    ...(isDesktop ? [FULL_SCREEN] : []),
    { id: 'showLog', label: 'Show Log', keys: [], run: showLog },
    {
      id: 'yonder.about',
      label: 'About Yonder',
      keys: [],
      run: opening('about', 'About', 'info', () => import('./AboutView')),
    },
  ],
  start() {
    if (!isDesktop) return;
    keepMenuBar();
    // It ends only when the host goes away.
    call('followDesktop', {}, { onPart: follow }).catch(() => {});
  },
};
