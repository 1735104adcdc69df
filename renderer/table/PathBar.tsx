import { ArrowLeft, ArrowRight, ArrowUp, Eye, EyeOff, RefreshCw, Search } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { printable } from '../../app/text/printable';
import { labelOf } from '../../app/tree/appearance';
import { type Explorer, SHOW_HIDDEN } from '../../app/tree/explorer';
import { isListed, type SubsystemAddress, type TreeNode } from '../../app/tree/nodes';
import { useExplorer } from '../host/store';
import { load } from '../listings/store';
import { runActionById } from '../menu/run';
import { focusById } from '../widgets/focus';
import { IconButton } from '../widgets/IconButton';
import { goToPath, goUp, stepInHistory, updateTable, useTable } from './store';

function hasPaths(explorer: Explorer, node: TreeNode): node is TreeNode & SubsystemAddress {
  if (node.kind === 'connection') return false;
  return (
    explorer.state.descriptions[node.subsystem]?.canLocate ??
    explorer.configuration(node.subsystem)?.category === 'files'
  );
}

/** `web1:/var/log` goes to another connection. */
function parseTyped(explorer: Explorer, node: TreeNode, typed: string): { address?: SubsystemAddress; path: string } {
  const [, name = '', rest = ''] = /^([^:/]+):(.*)$/.exec(typed) ?? [];
  const other = explorer.connectionNamed(name);
  if (other) return { address: explorer.filesOf(other.id), path: rest };
  return { address: hasPaths(explorer, node) ? node : explorer.filesOf(node.connection), path: typed };
}

export function PathBar({ node }: { node: TreeNode }): ReactNode {
  const explorer = useExplorer();
  const canGoBack = useTable((state) => state.position > 0);
  const canGoForward = useTable((state) => state.position < state.history.length - 1);
  const filterText = useTable((state) => state.filterText);
  const [draft, setDraft] = useState<{ node: TreeNode; text: string }>();
  const path = node.kind === 'resource' && hasPaths(explorer, node) ? node.resource.absoluteName : undefined;
  const typed = draft?.node === node ? draft.text : undefined;
  const place = explorer
    .trailOf(node)
    .filter(({ kind }) => kind !== 'connection')
    .map((step) => labelOf(explorer, step));
  const showHidden = explorer.isOn(SHOW_HIDDEN);

  async function onPathKey({ key }: KeyboardEvent): Promise<void> {
    if (key !== 'Enter' && key !== 'Escape') return;
    const { address, path: wanted } = parseTyped(explorer, node, typed?.trim() ?? '');
    if (key === 'Enter' && typed?.trim() && address && !(await goToPath(address, wanted))) return;
    setDraft(undefined);
    useTable.setState({ pathError: undefined });
    focusById('table');
  }

  function onFilterKey(event: KeyboardEvent): void {
    if (event.key === 'Escape') updateTable({ filterText: '' });
    else if (event.key !== 'ArrowDown' && event.key !== 'Enter') return;
    event.preventDefault();
    focusById('table');
  }

  return (
    <div className="path-bar">
      <IconButton label="Back" icon={ArrowLeft} disabled={!canGoBack} onClick={() => stepInHistory(-1)} />
      <IconButton label="Forward" icon={ArrowRight} disabled={!canGoForward} onClick={() => stepInHistory(1)} />
      <IconButton label="Up" icon={ArrowUp} disabled={node.kind === 'connection'} onClick={goUp} />
      <div className="box path">
        <span className="chip">{printable(explorer.connection(node.connection)?.name ?? '')}</span>
        <input
          id="path"
          aria-label="Path"
          spellCheck={false}
          value={typed ?? printable(path ?? '')}
          placeholder={printable(place.join(' › ')) || 'Type a path'}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setDraft({ node, text: event.target.value })}
          onKeyDown={onPathKey}
        />
      </div>
      <div className="box narrow">
        <Search aria-hidden />
        <input
          id="table-filter"
          aria-label="Find in this list"
          placeholder="Find"
          spellCheck={false}
          value={filterText}
          onChange={(event) => updateTable({ filterText: event.target.value })}
          onKeyDown={onFilterKey}
        />
      </div>
      <IconButton
        label="Show Hidden Files"
        icon={showHidden ? Eye : EyeOff}
        pressed={showHidden}
        onClick={() => runActionById(SHOW_HIDDEN, [])}
      />
      <IconButton
        label="Refresh"
        icon={RefreshCw}
        disabled={!isListed(node)}
        onClick={() => isListed(node) && load(node)}
      />
    </div>
  );
}
