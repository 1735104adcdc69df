import { ArrowLeft, ArrowRight, ArrowUp, Columns2, Eye, EyeOff, RefreshCw, Search } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { joinPath, needsHome } from '../../app/files/paths';
import { printable } from '../../app/text/printable';
import { labelOf } from '../../app/tree/appearance';
import { type Explorer, SHOW_HIDDEN, SPLIT_TABLE } from '../../app/tree/explorer';
import { folderOf } from '../../app/tree/files';
import { isListed, type SubsystemAddress, type TreeNode } from '../../app/tree/nodes';
import { useExplorer } from '../host/store';
import { only } from '../list/selection';
import { countOf, idAt } from '../listings/children';
import { load } from '../listings/store';
import { runActionById } from '../menu/run';
import { focusById } from '../widgets/focus';
import { IconButton } from '../widgets/IconButton';
import { RootMark } from '../widgets/RootMark';
import type { TableStore } from './store';

function hasPaths(explorer: Explorer, node: TreeNode): node is TreeNode & SubsystemAddress {
  if (node.kind === 'connection') return false;
  return (
    explorer.state.descriptions[node.subsystem]?.canLocate ??
    explorer.configuration(node.subsystem)?.category === 'files'
  );
}

/** `web1:/var/log` goes to another connection. A relative path starts at the folder that shows. */
function parseTyped(explorer: Explorer, node: TreeNode, typed: string): { address?: SubsystemAddress; path: string } {
  const [, name = '', rest = ''] = /^([^:/]+):(.*)$/.exec(typed) ?? [];
  const other = explorer.connectionNamed(name);
  if (other) return { address: explorer.filesOf(other.id), path: rest };
  const folder = needsHome(typed) && !/^~(\/|$)/.test(typed) ? folderOf(explorer, node) : undefined;
  return {
    address: hasPaths(explorer, node) ? node : explorer.filesOf(node.connection),
    path: folder ? joinPath(folder, typed) : typed,
  };
}

export function PathBar({ table, node }: { table: TableStore; node: TreeNode }): ReactNode {
  const explorer = useExplorer();
  const canGoBack = table.use((state) => state.position > 0);
  const canGoForward = table.use((state) => state.position < state.history.length - 1);
  const filterText = table.use((state) => state.filterText);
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
    if (key === 'Enter' && typed?.trim() && address && !(await table.goToPath(address, wanted))) return;
    setDraft(undefined);
    table.use.setState({ pathError: undefined });
    focusById(table.id);
  }

  function onFilterKey(event: KeyboardEvent): void {
    if (event.key === 'Escape') table.update({ filterText: '' });
    else if (event.key !== 'ArrowDown' && event.key !== 'Enter') return;
    const found = table.state.view?.children;
    if (event.key !== 'Escape' && found && countOf(found) > 0) table.select(only(idAt(found, 0)));
    event.preventDefault();
    focusById(table.id);
  }

  return (
    <div className="path-bar">
      <IconButton label="Back" icon={ArrowLeft} disabled={!canGoBack} onClick={() => table.stepInHistory(-1)} />
      <IconButton label="Forward" icon={ArrowRight} disabled={!canGoForward} onClick={() => table.stepInHistory(1)} />
      <IconButton label="Up" icon={ArrowUp} disabled={node.kind === 'connection'} onClick={() => table.goUp()} />
      <div className="box path">
        <span className="chip">{printable(explorer.connection(node.connection)?.name ?? '')}</span>
        {explorer.browsesAsRoot(node.connection) && <RootMark />}
        <input
          id={`${table.id}-path`}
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
          id={`${table.id}-filter`}
          aria-label="Find in this list"
          placeholder="Find"
          spellCheck={false}
          value={filterText}
          onChange={(event) => table.update({ filterText: event.target.value })}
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
        label="Two Tables"
        icon={Columns2}
        pressed={explorer.isOn(SPLIT_TABLE)}
        onClick={() => runActionById(SPLIT_TABLE, [])}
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
