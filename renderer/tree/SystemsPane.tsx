import { ArrowLeft, ChevronsDownUp, Ellipsis, Plus, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { printable } from '../../app/text/printable';
import { labelOf } from '../../app/tree/appearance';
import { useExplorer } from '../host/store';
import { runActionById } from '../menu/run';
import { openMenuAtRow } from '../menu/store';
import { Scratchpad } from '../scratchpad/Scratchpad';
import { IconButton } from '../widgets/IconButton';
import { goBack, useTree } from './store';
import { Tree } from './Tree';

export function SystemsPane(): ReactNode {
  const explorer = useExplorer();
  const rows = useTree((state) => state.rows);
  const root = useTree((state) => state.roots.at(-1));
  return (
    <nav className="pane side" aria-label="Systems">
      <header className="pane-header">
        <h1>Systems</h1>
        <IconButton label="New Connection" icon={Plus} onClick={() => runActionById('yonder.newConnection', [])} />
        <IconButton label="Refresh All" icon={RefreshCw} onClick={() => runActionById('yonder.refreshAll', [])} />
        <IconButton
          label="Collapse All"
          icon={ChevronsDownUp}
          onClick={() => runActionById('yonder.collapseAll', [])}
        />
        <IconButton
          label="More Actions"
          icon={Ellipsis}
          onClick={(event) => openMenuAtRow(event.currentTarget, [], 0)}
        />
      </header>
      {root && (
        <div className="tree-root">
          <IconButton label="Go Back Out" icon={ArrowLeft} onClick={goBack} />
          <span className="label">{printable(labelOf(explorer, root.node))}</span>
          {root.node.kind !== 'connection' && (
            <span className="detail">{printable(explorer.connection(root.node.connection)?.name ?? '')}</span>
          )}
        </div>
      )}
      {rows && <Tree rows={rows} />}
      {explorer.connections.length === 1 && (
        <div className="first-steps">
          <p>
            Add a host, or bring your hosts and filters from Eclipse RSE. Hosts of your ssh config show here by
            themselves.
          </p>
          <button type="button" className="primary" onClick={() => runActionById('yonder.newConnection', [])}>
            Add a Host…
          </button>
          <button type="button" onClick={() => runActionById('yonder.import', [])}>
            Import…
          </button>
        </div>
      )}
      <Scratchpad />
    </nav>
  );
}
