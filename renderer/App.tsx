import { type ReactNode, useState, useSyncExternalStore } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { FormDialog } from './forms/FormDialog';
import { useForms } from './forms/store';
import { useHost } from './host/store';
import { usePanes } from './layout';
import { Palette } from './menu/Palette';
import { PopupMenu } from './menu/PopupMenu';
import { useMenu } from './menu/store';
import { BottomPanel } from './panel/BottomPanel';
import { usePanel } from './panel/store';
import { PropertiesPane } from './properties/PropertiesPane';
import { Messages } from './status/Messages';
import { StatusBar } from './status/StatusBar';
import { Tabs } from './tabs/Tabs';
import { SystemsPane } from './tree/SystemsPane';
import { Guard } from './widgets/Guard';

function Overlays(): ReactNode {
  const { popup, palette } = useMenu();
  const forms = useForms((state) => state.forms);
  return (
    <>
      {popup && <PopupMenu key={`${popup.x},${popup.y}`} popup={popup} />}
      {palette && <Palette nodes={palette} />}
      {forms.map((form) => (
        <FormDialog key={form.id} form={form} />
      ))}
    </>
  );
}

function Centre(): ReactNode {
  const [shown, isMaximized] = [usePanel((state) => state.shown), usePanel((state) => state.isMaximized)];
  return (
    <Group orientation="vertical" className={isMaximized ? 'centre maximized' : 'centre'}>
      <Panel id="tabs-pane" className="with-messages" minSize={140}>
        <Tabs />
        <Messages />
      </Panel>
      {shown && (
        <>
          <Separator className="splitter across" aria-label="Height of the panel" />
          <Panel
            id="bottom-pane"
            defaultSize={`${usePanel.getState().share}%`}
            minSize={90}
            onResize={({ asPercentage: share }) => isMaximized || usePanel.setState({ share })}
          >
            <BottomPanel />
          </Panel>
        </>
      )}
    </Group>
  );
}

function Workbench(): ReactNode {
  const [sizes] = useState(usePanes.getState().sizes);
  return (
    <>
      <Group
        className="panes"
        defaultLayout={sizes}
        onLayoutChanged={(changed) => usePanes.setState({ sizes: changed })}
      >
        <Panel id="systems-pane" defaultSize="24%" minSize={180}>
          <Guard>
            <SystemsPane />
          </Guard>
        </Panel>
        <Separator className="splitter" aria-label="Width of Systems" />
        <Panel id="views-pane" minSize={320}>
          <Centre />
        </Panel>
        <Separator className="splitter" aria-label="Width of Properties" />
        <Panel id="properties-pane" defaultSize="21%" minSize={180} collapsible>
          <Guard>
            <PropertiesPane />
          </Guard>
        </Panel>
      </Group>
      <StatusBar />
      <Guard>
        <Overlays />
      </Guard>
    </>
  );
}

function onResize(listener: () => void): () => void {
  addEventListener('resize', listener);
  return () => removeEventListener('resize', listener);
}

export function App(): ReactNode {
  // The panes share out the width that they first see, and a new window may have none yet.
  const hasSize = useSyncExternalStore(onResize, () => innerWidth > 0 && innerHeight > 0);
  const gone = useHost((state) => state.gone);
  const isStarted = useHost((state) => state.explorer !== undefined);
  if (!gone) return isStarted && hasSize && <Workbench />;
  return (
    <p className="empty" role="alert">
      Yonder has stopped. Start it again, and open the address that it prints.
    </p>
  );
}
