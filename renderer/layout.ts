// Brings the window back as it was, and keeps saving how it is.

import { create } from 'zustand';
import type { Layout } from '../app/contract/layout';
import { LOCAL_CONNECTION_ID } from '../app/profiles/model';
import { nodeId } from '../app/tree/nodes';
import { FEATURES } from './features';
import { call } from './host/client';
import { currentExplorer } from './host/store';
import { usePanel } from './panel/store';
import { TABLES, updateTables } from './table/tables';
import { FOLDER_TAB_ID, useTabs } from './tabs/store';
import { fromPaths, openPaths } from './tree/expansion';
import { updateTree, useTree } from './tree/store';

const SAVE_AFTER_MS = 200;

export const usePanes = create<{ sizes?: Layout['panes'] }>(() => ({}));

function currentLayout(): Layout {
  const { tabs, active } = useTabs.getState();
  const { shown, share } = usePanel.getState();
  return {
    expanded: openPaths(useTree.getState().expansion),
    tables: TABLES.map(({ state: { history, position, sort } }) => ({ node: history[position], sort })),
    tabs: tabs.filter((tab) => tab.lasting).map(({ id }) => id),
    activeTab: active,
    panel: { shown, share },
    panes: usePanes.getState().sizes,
  };
}

/** Local's files are open, with the first filter in the table. */
function firstLayout(): Layout {
  const explorer = currentExplorer();
  const files = explorer.filesOf(LOCAL_CONNECTION_ID);
  const [home] = files ? explorer.childrenOf({ ...files, kind: 'subsystem' }, false) : [];
  return {
    ...currentLayout(),
    expanded: home ? [explorer.trailOf(home).slice(0, -1).map(nodeId)] : [],
    tables: [{ node: home, sort: TABLES[0].state.sort }],
  };
}

export function restoreLayout({ expanded, tables, tabs: ids, activeTab, panel, panes }: Layout = firstLayout()): void {
  const tabs = ids.flatMap((id) => FEATURES.flatMap((feature) => feature.restoreTab?.(id) ?? []));
  useTabs.setState({ tabs, active: tabs.some(({ id }) => id === activeTab) ? activeTab : FOLDER_TAB_ID });
  usePanes.setState({ sizes: panes });
  if (panel)
    usePanel.setState({
      share: panel.share,
      shown: FEATURES.find((feature) => feature.panel?.id === panel.shown)?.panel?.id,
    });
  updateTree({ expansion: fromPaths(expanded) });
  for (const [index, { node, sort }] of tables.entries())
    TABLES[index]?.use.setState({ sort, history: node ? [node] : [], position: node ? 0 : -1 });
  updateTables();
}

export function keepSavingLayout(): void {
  let saved = JSON.stringify(currentLayout());
  let timer: ReturnType<typeof setTimeout> | undefined;
  const save = (): void => {
    timer = undefined;
    const layout = currentLayout();
    if (JSON.stringify(layout) === saved) return;
    saved = JSON.stringify(layout);
    // A data folder that can't be written is reported when something that matters is saved.
    call('saveLayout', layout).catch(() => {});
  };
  const saveSoon = (): void => {
    if (timer === undefined) timer = setTimeout(save, SAVE_AFTER_MS);
  };
  for (const store of [useTree, ...TABLES.map(({ use }) => use), useTabs, usePanel, usePanes])
    store.subscribe(saveSoon);
  addEventListener('pagehide', save);
}
