import { X } from 'lucide-react';
import type { KeyboardEvent, MouseEvent, ReactNode } from 'react';
import { printable } from '../../app/text/printable';
import { appearanceOf } from '../../app/tree/appearance';
import { useExplorer } from '../host/store';
import { FolderView } from '../table/FolderView';
import { useTable } from '../table/store';
import { ExplainView } from '../views/ExplainView';
import { HelpView } from '../views/HelpView';
import { PluginsView } from '../views/PluginsView';
import { PoolsView } from '../views/PoolsView';
import { ProfilesView } from '../views/ProfilesView';
import { TextView } from '../views/TextView';
import { Guard } from '../widgets/Guard';
import { Icon } from '../widgets/Icon';
import { closeTab, FOLDER_TAB, openTab, stepTab, type Tab, useTabs } from './store';

function viewOf(tab: Tab): ReactNode {
  switch (tab.kind) {
    case 'folder':
      return <FolderView />;
    case 'pools':
      return <PoolsView />;
    case 'profiles':
      return <ProfilesView />;
    case 'plugins':
      return <PluginsView />;
    case 'text':
      return <TextView title={tab.title} text={tab.text} />;
    case 'help':
      return <HelpView plugin={tab.plugin} topic={tab.topic} />;
    case 'explain':
      return <ExplainView nodes={tab.nodes} />;
  }
}

function onTabKey(event: KeyboardEvent<HTMLElement>): void {
  const list = event.currentTarget;
  if (event.key === 'Delete') closeTab(useTabs.getState().active);
  else if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') stepTab(event.key === 'ArrowLeft' ? -1 : 1);
  else return;
  event.preventDefault();
  requestAnimationFrame(() => list.querySelector<HTMLElement>('[aria-selected=true]')?.focus());
}

export function Tabs(): ReactNode {
  const explorer = useExplorer();
  const { tabs, active } = useTabs();
  const node = useTable((state) => state.view?.node);
  const place = node && appearanceOf(explorer, node);
  return (
    <main className="pane">
      <div className="tabs" role="tablist" aria-label="Views" onKeyDown={onTabKey}>
        {tabs.map((tab) => {
          const isFolder = tab === FOLDER_TAB;
          const close = (event: MouseEvent): void => {
            event.stopPropagation();
            closeTab(tab.id);
          };
          return (
            <button
              key={tab.id}
              type="button"
              role="tab"
              aria-selected={tab.id === active}
              tabIndex={tab.id === active ? 0 : -1}
              onClick={() => openTab(tab)}
              onAuxClick={close}
            >
              <Icon name={(isFolder && place?.icon) || tab.icon} />
              <span className="label">{printable((isFolder && place?.label) || tab.title)}</span>
              {!isFolder && <X className="close" aria-hidden onClick={close} />}
            </button>
          );
        })}
      </div>
      {tabs.map((tab) => (
        <div key={tab.id} className="tab-panel" role="tabpanel" aria-label={tab.title} hidden={tab.id !== active}>
          <Guard>{viewOf(tab)}</Guard>
        </div>
      ))}
    </main>
  );
}
