import { createRoot } from 'react-dom/client';
import { App } from './App';
import { FEATURES } from './features';
import { addForm, removeForm } from './forms/store';
import { openChannel } from './host/channel';
import { call, connectToHost, onEvent } from './host/client';
import { setHostState, useHost } from './host/store';
import { keepSavingLayout, restoreLayout } from './layout';
import { refuseStrayDrops } from './list/drag';
import { followChange, followLinks } from './listings/follow';
import { useListings } from './listings/store';
import { setActiveList } from './menu/active-selection';
import { onWindowKey } from './menu/keys';
import { setWindowActions } from './menu/run';
import { closeMenus } from './menu/store';
import { keepFocusInSight } from './panes';
import { keepLooks } from './settings/looks';
import { followSettings } from './settings/store';
import { attempt, endTask, putTask, showMessage } from './status/store';
import { showLocation } from './table/show-location';
import { activeTable, TABLES, updateTables } from './table/tables';
import { followQueue } from './transfers/store';
import { followRenameInTree, reveal, updateTree } from './tree/store';
import { showText } from './views/tabs';
import { focusById } from './widgets/focus';

let isUpdateDue = false;

/** Once for all changes of one task, and never from within an update, which may itself start a listing. */
function updateViewsSoon(): void {
  if (isUpdateDue) return;
  isUpdateDue = true;
  queueMicrotask(() => {
    isUpdateDue = false;
    updateTree();
    updateTables();
  });
}

function followHost(): void {
  onEvent('state', (changed) => {
    const { explorer } = useHost.getState();
    if (explorer) setHostState({ ...explorer.state, ...changed });
  });
  onEvent('changed', (event) => {
    followChange(event);
    followRenameInTree(event);
    for (const table of TABLES) table.follow(event);
  });
  onEvent('formOpened', (form) => {
    closeMenus();
    addForm(form);
  });
  onEvent('formClosed', ({ id }) => removeForm(id));
  onEvent('taskUpdated', (task) =>
    putTask({ ...task, cancel: () => attempt('Cancel', () => call('cancelTask', { task: task.id })) }),
  );
  onEvent('taskEnded', ({ id }) => endTask(id));
  onEvent('transfers', followQueue);
  onEvent('made', (made) => activeTable().selectNew(made));
  onEvent('message', showMessage);
  onEvent('text', ({ title, text }) => showText(title, text));
  onEvent('reveal', ({ node, expand }) => {
    reveal(node, expand);
    setActiveList('tree');
    if (expand) activeTable().show(node);
  });
  useHost.subscribe(({ explorer }, { explorer: previous }) => {
    if (explorer && previous) followLinks(explorer, previous);
    updateViewsSoon();
  });
  useListings.subscribe(updateViewsSoon);
}

async function start(): Promise<void> {
  keepLooks();
  connectToHost(openChannel(), () => useHost.setState({ gone: true }));
  createRoot(document.getElementById('root') ?? document.body).render(<App />);
  followHost();
  const { state, transfers, settings, layout, location } = await call('start', {});
  followSettings(settings);
  setHostState(state);
  restoreLayout(layout);
  keepSavingLayout();
  followQueue(transfers);
  refuseStrayDrops();
  keepFocusInSight();
  setWindowActions(
    Object.assign({}, ...FEATURES.map(({ actions }) => actions)),
    FEATURES.flatMap(({ commands = [] }) => commands),
  );
  for (const feature of FEATURES) feature.start?.();
  addEventListener('keydown', onWindowKey);
  focusById('tree');
  if (location) await showLocation(location);
}

// If the host goes away, the page says so.
start().catch(() => useHost.setState({ gone: true }));
