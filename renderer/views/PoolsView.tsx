import { Copy, FolderInput, Pencil, Plus, Trash2, Upload } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { Arguments } from '../../app/contract/calls';
import type { Pool } from '../../app/profiles/model';
import { counted, printable } from '../../app/text/printable';
import type { Explorer } from '../../app/tree/explorer';
import { NEW_FILTER } from '../../app/tree/filter-actions';
import type { SubsystemAddress } from '../../app/tree/nodes';
import { useExplorer } from '../host/store';
import { runActionById } from '../menu/run';
import { IconButton } from '../widgets/IconButton';
import { CallButton, Page, request } from './Page';
import { PoolGrid } from './PoolGrid';

/** A subsystem on which the pool's filters can be edited and tried: best of a connected host that uses it. */
function addressFor(explorer: Explorer, pool: Pool): SubsystemAddress | undefined {
  const users = explorer.inventory.usersOf(pool.id);
  const connected = users.filter(
    ({ id, origin }) => origin !== 'local' && explorer.linkOf({ connection: id }).status === 'connected',
  );
  for (const { id } of [...connected, ...users, ...explorer.connections]) {
    const configuration = explorer.configurationsOf(id).find(({ filterFamily }) => filterFamily === pool.family);
    if (configuration) return { connection: id, subsystem: configuration.id };
  }
  return undefined;
}

function PoolRow({ explorer, pool }: { explorer: Explorer; pool: Pool }): ReactNode {
  const { inventory, state } = explorer;
  const isNamed = pool.role === 'named';
  const change = (kind: Arguments<'changePool'>['change']) => (): void =>
    request('Filter Pool', 'changePool', { pool: pool.id, change: kind });
  const run = (work: (address: SubsystemAddress) => void) => (): void => {
    const address = addressFor(explorer, pool);
    if (address) work(address);
  };
  const addFilter = run((address) =>
    runActionById(NEW_FILTER + explorer.filterTypeOf(address, {}).id, [{ ...address, kind: 'pool', pool: pool.id }]),
  );
  return (
    <tr aria-label={pool.name}>
      <td>
        {printable(pool.name)}
        <small>
          {printable(state.workspace.profiles.find(({ id }) => id === pool.profile)?.name ?? '')} ·{' '}
          {isNamed ? counted(inventory.usersOf(pool.id).length, 'host') : 'every host'}
        </small>
      </td>
      <td>
        <div className="chips">
          {inventory.filtersIn(pool.id).map(({ id, name, strings, locked }) => (
            <button
              key={id}
              type="button"
              className="chip"
              title={strings.join('\n')}
              disabled={locked}
              onClick={run((address) =>
                runActionById('yonder.changeFilter', [{ ...address, kind: 'filter', filter: id }]),
              )}
            >
              {printable(name)}
            </button>
          ))}
          <IconButton label="New Filter" icon={Plus} onClick={addFilter} />
        </div>
      </td>
      <td className="tools">
        <IconButton label="Rename" icon={Pencil} disabled={!isNamed} onClick={change('rename')} />
        <IconButton label="Copy" icon={Copy} onClick={change('copy')} />
        <IconButton label="Move to Profile" icon={FolderInput} disabled={!isNamed} onClick={change('move')} />
        <IconButton label="Export" icon={Upload} onClick={change('export')} />
        <IconButton label="Delete" icon={Trash2} disabled={!isNamed} onClick={change('delete')} />
      </td>
    </tr>
  );
}

export function PoolsView(): ReactNode {
  const explorer = useExplorer();
  const { inventory, state } = explorer;
  const families = new Map(
    state.catalog.configurations
      .filter(({ unavailable }) => !unavailable)
      .map(({ filterFamily, name }) => [filterFamily, name]),
  );
  for (const pool of inventory.pools)
    if (!families.has(pool.family)) families.set(pool.family, `${pool.family} (no plug-in)`);
  const [chosen, setChosen] = useState('files');
  const family = families.has(chosen) ? chosen : 'files';
  const pools = useMemo(
    () => inventory.pools.filter((pool) => pool.family === family && pool.role !== 'private'),
    [inventory, family],
  );
  const named = useMemo(() => pools.filter(({ role }) => role === 'named'), [pools]);
  const tools = (
    <>
      <select aria-label="Subsystem" value={family} onChange={(event) => setChosen(event.target.value)}>
        {[...families].map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <CallButton label="New Pool…" name="newPool" args={{ family }} className="primary" />
    </>
  );
  return (
    <Page title="Filter Pools" lead="Write filters once, and show them under as many hosts as you like." tools={tools}>
      <table className="plain" aria-label="Pools">
        <thead>
          <tr>
            <th>Pool</th>
            <th colSpan={2}>Filters</th>
          </tr>
        </thead>
        <tbody>
          {pools.map((pool) => (
            <PoolRow key={pool.id} explorer={explorer} pool={pool} />
          ))}
        </tbody>
      </table>
      <h3>Which host uses which pool</h3>
      {named.length > 0 ? (
        <PoolGrid explorer={explorer} family={family} pools={named} />
      ) : (
        <p className="empty">Make a pool, then tick the hosts that should show its filters.</p>
      )}
    </Page>
  );
}
