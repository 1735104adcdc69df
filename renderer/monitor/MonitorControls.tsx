import type { ReactNode } from 'react';
import type { ListedNode } from '../../app/tree/nodes';
import { useExplorer } from '../host/store';
import type { TableStore } from '../table/store';
import { Icon } from '../widgets/Icon';
import { exportTable } from './export';
import { OFF, pauseOf, setPause, useChosenPauses } from './store';
import { usePolling } from './usePolling';

const PAUSES = [OFF, 1, 2, 5, 15, 60];

export function MonitorControls({ table, node }: { table: TableStore; node: ListedNode }): ReactNode {
  const seconds = pauseOf(useExplorer(), useChosenPauses(), node);
  usePolling(node, seconds);
  return (
    <span className="monitor" data-on={seconds !== OFF || undefined}>
      <Icon name="activity" />
      <select
        aria-label="Monitor"
        title="How often the table refreshes by itself"
        value={seconds}
        onChange={(event) => setPause(node, Number(event.target.value))}
      >
        {[...new Set([...PAUSES, seconds])]
          .sort((a, b) => a - b)
          .map((pause) => (
            <option key={pause} value={pause}>
              {pause === OFF ? 'Monitor off' : `Every ${pause} s`}
            </option>
          ))}
      </select>
      <button type="button" title="Export the table as CSV" onClick={() => exportTable(table)}>
        CSV…
      </button>
    </span>
  );
}
