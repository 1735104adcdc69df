import type { Events } from '../../app/contract/messages';
import type { Feature } from '../feature';
import { call, onEvent } from '../host/client';
import { currentExplorer } from '../host/store';
import { attempt } from '../status/store';
import { activeTable } from '../table/tables';
import { activateTab, FOLDER_TAB_ID, useTabs } from '../tabs/store';
import { editorTab, openFile } from './open';
import { openSubject, placeOfTab } from './subject';

/** Each draft gets a tab, also if the layout was lost. */
async function recoverDrafts(): Promise<void> {
  for (const recovered of await call('listDrafts', {})) {
    const { place, asRoot } = recovered.draft;
    const subject = openSubject(place);
    if (subject && !subject.getState().recovered) subject.setState({ asRoot, recovered });
    else {
      const tab = editorTab({ place, asRoot, recovered });
      const id = subject ? recovered.id : tab.id;
      useTabs.setState(({ tabs }) => ({ tabs: [...tabs, { ...tab, id }] }));
    }
  }
}

function show({ place, in: view, at }: Events['show']): void {
  const files = currentExplorer().filesOf(place.connection);
  if (view === 'editor') openFile(place, at);
  else if (files) {
    activateTab(FOLDER_TAB_ID);
    void activeTable().goToPath(files, place.path);
  }
}

export const editorFeature: Feature = {
  actions: {
    'yonder.open': (nodes) => {
      for (const node of nodes) {
        if (node.kind === 'resource') openFile({ connection: node.connection, path: node.resource.absoluteName });
      }
    },
  },
  start() {
    onEvent('show', show);
    attempt('Recover unsaved text', recoverDrafts);
  },
  restoreTab(id) {
    const place = placeOfTab(id);
    return place && editorTab({ place, asRoot: false });
  },
};
