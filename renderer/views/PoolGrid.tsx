import { type ReactNode, useMemo, useRef, useState } from 'react';
import type { Connection, Pool } from '../../app/profiles/model';
import { printable } from '../../app/text/printable';
import type { Explorer } from '../../app/tree/explorer';
import { useViewport, visibleIndexes } from '../list/useViewport';
import { request } from './Page';

const GRID_ROW_HEIGHT = 28;

/** Which host uses which pool. */
export function PoolGrid({
  explorer,
  family,
  pools,
}: {
  explorer: Explorer;
  family: string;
  pools: Pool[];
}): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const viewport = useViewport(ref);
  const [query, setQuery] = useState('');
  const { inventory } = explorer;
  const able = useMemo(
    () =>
      inventory.connections.filter(({ id }) =>
        explorer.configurationsOf(id).some(({ filterFamily }) => filterFamily === family),
      ),
    [explorer, inventory, family],
  );
  const connections = able.filter(({ name }) => name.toLowerCase().includes(query.trim().toLowerCase()));
  const users = useMemo(
    () => new Map(pools.map(({ id }) => [id, new Set(inventory.usersOf(id).map((user) => user.id))])),
    [inventory, pools],
  );
  const indexes = visibleIndexes(viewport, connections.length, GRID_ROW_HEIGHT);
  const [before, after] = [indexes[0] ?? 0, connections.length - 1 - (indexes.at(-1) ?? -1)];

  function checkbox(pool: Pool, label: string, chosen: Connection[]): ReactNode {
    const used = chosen.length > 0 && chosen.every(({ id }) => users.get(pool.id)?.has(id));
    const toggle = (): void =>
      request('Filter Pools', 'usePool', { pool: pool.id, connections: chosen.map(({ id }) => id), used: !used });
    return <input type="checkbox" aria-label={`${pool.name} on ${label}`} checked={used} onChange={toggle} />;
  }

  return (
    <div ref={ref} className="pool-grid">
      <table aria-label="Which host uses which pool" aria-rowcount={connections.length + 1}>
        <thead>
          <tr>
            <td>
              <input
                aria-label="Find a host"
                placeholder="Find a host"
                value={query}
                onChange={(event) => setQuery(event.target.value)}
              />
            </td>
            {pools.map((pool) => (
              <th key={pool.id} scope="col">
                <div>{printable(pool.name)}</div>
                {checkbox(pool, 'all hosts listed', connections)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {before > 0 && <tr style={{ height: before * GRID_ROW_HEIGHT }} />}
          {indexes.map((index) => {
            const connection = connections[index];
            return (
              connection && (
                <tr key={connection.id} aria-rowindex={index + 2} style={{ height: GRID_ROW_HEIGHT }}>
                  <th scope="row">{printable(connection.name)}</th>
                  {pools.map((pool) => (
                    <td key={pool.id}>{checkbox(pool, connection.name, [connection])}</td>
                  ))}
                </tr>
              )
            );
          })}
          {after > 0 && <tr style={{ height: after * GRID_ROW_HEIGHT }} />}
        </tbody>
      </table>
    </div>
  );
}
