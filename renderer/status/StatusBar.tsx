import { LoaderCircle } from 'lucide-react';
import { type ReactNode, useDeferredValue } from 'react';
import type { Inventory } from '../../app/profiles/inventory';
import { counted, printable } from '../../app/text/printable';
import type { Explorer } from '../../app/tree/explorer';
import { LINK_LABELS } from '../../app/tree/properties';
import { useForms } from '../forms/store';
import { useExplorer } from '../host/store';
import { useSubject } from '../menu/active-selection';
import { openTab } from '../tabs/store';
import { TransfersSummary } from '../transfers/TransfersPane';
import { PLUGINS_TAB, PROFILES_TAB, showText } from '../views/tabs';
import { Icon } from '../widgets/Icon';
import { RootMark } from '../widgets/RootMark';
import { useStatus } from './store';

function Attention({ count, noun, onClick }: { count: number; noun: string; onClick(): void }): ReactNode {
  if (count === 0) return null;
  return (
    <button type="button" className="attention" onClick={onClick}>
      <Icon name="warning" />
      {counted(count, noun)}
    </button>
  );
}

function LinkStatus({ explorer, id }: { explorer: Explorer; id: string | undefined }): ReactNode {
  const connection = id === undefined ? undefined : explorer.connection(id);
  if (!connection || connection.origin === 'local') return null;
  const { status } = explorer.linkOf({ connection: connection.id });
  return (
    <span className="link-status">
      <span className={`dot ${connection.offline ? 'offline' : status}`} />
      {printable(connection.name)}: {connection.offline ? 'Working offline' : LINK_LABELS[status]}
    </span>
  );
}

/** Whatever is selected, so that it is not forgotten. */
function RootStatus({ explorer }: { explorer: Explorer }): ReactNode {
  const { rootSwitches = {}, links } = explorer.state;
  const names = Object.keys({ ...links, ...rootSwitches })
    .filter((id) => explorer.browsesAsRoot(id))
    .map((id) => printable(explorer.connection(id)?.name ?? ''));
  return names.length > 0 && <RootMark text={`root on ${names.join(', ')}`} />;
}

export function StatusBar(): ReactNode {
  const explorer = useExplorer();
  const { hint, tasks } = useStatus();
  const isAsking = useForms((state) => state.forms.length > 0);
  const subject = useSubject();
  const { problems, catalog, workspace, sharing, pendingApprovals } = explorer.state;
  const task = isAsking ? undefined : (tasks.filter(({ id }) => id > 0).at(-1) ?? tasks.at(-1));
  // Finding these reads every stored object, and can wait until the window is drawn.
  const inventory = useDeferredValue<Inventory | null>(explorer.inventory, null);
  const ownProblems = [...problems, ...(inventory?.problems ?? [])];
  const profileMatters =
    workspace.conflicts.length +
    pendingApprovals.length +
    Object.values(sharing).flatMap((status) => status.problems).length;
  const pluginErrors = catalog.plugins.filter(
    (plugin) => plugin.state !== 'disabled' && plugin.problems.some(({ severity }) => severity === 'error'),
  );
  return (
    <footer className="status-bar">
      <span className="hint" role="status" aria-label="Hint">
        {printable(hint ?? '')}
      </span>
      {task && (
        <span className="task">
          {task.fraction === undefined ? (
            <LoaderCircle className="spin" aria-hidden />
          ) : (
            <progress value={task.fraction} aria-label={task.title} />
          )}
          <span className="label">{printable([task.title, task.message].filter(Boolean).join(': '))}</span>
          <button type="button" className="link" onClick={task.cancel}>
            Cancel
          </button>
        </span>
      )}
      <Attention
        count={ownProblems.length}
        noun="problem"
        onClick={() => showText('Problems', ownProblems.join('\n\n'))}
      />
      <Attention count={profileMatters} noun="profile notice" onClick={() => openTab(PROFILES_TAB)} />
      <Attention count={pluginErrors.length} noun="failing plug-in" onClick={() => openTab(PLUGINS_TAB)} />
      <TransfersSummary />
      <RootStatus explorer={explorer} />
      <LinkStatus explorer={explorer} id={subject[0]?.connection} />
    </footer>
  );
}
