import { X } from 'lucide-react';
import { type KeyboardEvent, type MouseEvent, type ReactNode, Suspense } from 'react';
import { flushSync } from 'react-dom';
import { printable } from '../../app/text/printable';
import { appearanceOf } from '../../app/tree/appearance';
import { useExplorer } from '../host/store';
import { focusOpenView } from '../panes';
import { FolderViews } from '../table/FolderView';
import { useActiveTable } from '../table/tables';
import { Guard } from '../widgets/Guard';
import { Icon } from '../widgets/Icon';
import { useShownTab } from '../widgets/useShownTab';
import { activateTab, closeTab, FOLDER_TAB_ID, stepTab, type Tab, useTabs } from './store';

const FOLDER_VIEWS = <FolderViews />;

function onTabKey(event: KeyboardEvent<HTMLElement>): void {
  const list = event.currentTarget;
  if (event.key === 'Delete') closeTab(useTabs.getState().active);
  else if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') stepTab(event.key === 'ArrowLeft' ? -1 : 1);
  else return;
  event.preventDefault();
  requestAnimationFrame(() => list.querySelector<HTMLElement>('[aria-selected=true]')?.focus());
}

function TabButton({ tab: { id, title, icon, tooltip, dirty }, isActive }: { tab: Tab; isActive: boolean }): ReactNode {
  const close = (event: MouseEvent): void => {
    event.stopPropagation();
    closeTab(id);
  };
  // The keys that follow a click are meant for the view.
  const enter = (): void => {
    flushSync(() => activateTab(id));
    focusOpenView();
  };
  return (
    <button
      type="button"
      role="tab"
      title={tooltip && printable(tooltip)}
      aria-description={dirty ? 'Not saved' : undefined}
      aria-selected={isActive}
      tabIndex={isActive ? 0 : -1}
      onClick={enter}
      onAuxClick={close}
    >
      <Icon name={icon} />
      <span className="label">{printable(title)}</span>
      {dirty && <span className="unsaved" />}
      {id !== FOLDER_TAB_ID && <X className="close" aria-hidden onClick={close} />}
    </button>
  );
}

export function Tabs(): ReactNode {
  const explorer = useExplorer();
  const { tabs: others, active } = useTabs();
  const node = useActiveTable().use((state) => state.view?.node);
  const { label: title = 'Table', icon = 'folder' } = node ? appearanceOf(explorer, node) : {};
  const tabs: Tab[] = [{ id: FOLDER_TAB_ID, title, icon, view: FOLDER_VIEWS }, ...others];
  const list = useShownTab(active, others, title);
  return (
    <main className="pane">
      <div ref={list} className="tabs" role="tablist" aria-label="Views" onKeyDown={onTabKey}>
        {tabs.map((tab) => (
          <TabButton key={tab.id} tab={tab} isActive={tab.id === active} />
        ))}
      </div>
      {tabs.map((tab) => (
        <div
          key={tab.key ?? tab.id}
          className="tab-panel"
          role="tabpanel"
          aria-label={tab.id === FOLDER_TAB_ID ? 'Table' : printable(tab.title)}
          hidden={tab.id !== active}
        >
          <Guard>
            <Suspense>{tab.view}</Suspense>
          </Guard>
        </div>
      ))}
    </main>
  );
}
