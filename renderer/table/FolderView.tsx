import type { ReactNode } from 'react';
import { counted, grouped, quoted } from '../../app/text/printable';
import { SPLIT_TABLE } from '../../app/tree/explorer';
import { useExplorer } from '../host/store';
import { countOf } from '../listings/children';
import { NoteLine } from '../listings/NoteLine';
import { stopListing } from '../listings/store';
import { MonitorControls } from '../monitor/MonitorControls';
import { PathBar } from './PathBar';
import type { TableStore } from './store';
import { Table } from './Table';
import { setActiveTable, TABLES, useActiveTable } from './tables';

function Contents({ table }: { table: TableStore }): ReactNode {
  const { view, filterText, pathError, selection } = table.use();
  if (!view) return null;
  const { node, children, total } = view;
  const { listed, notes, hiddenCount, loading } = children;
  const count = countOf(children);
  const summary = [
    count === total ? total > 0 && counted(total, 'item') : `${grouped(count)} of ${counted(total, 'item')}`,
    hiddenCount > 0 && `${grouped(hiddenCount)} hidden`,
    selection.keys.size > 1 && `${grouped(selection.keys.size)} selected`,
  ];
  return (
    <>
      <PathBar table={table} node={node} />
      <div className="folder-notes" role="status">
        {pathError && <NoteLine note={{ tone: 'error', text: pathError }} />}
        {notes.map((note) => (
          <NoteLine key={note.text} note={note} node={listed} />
        ))}
        {count === 0 && total > 0 && (
          <NoteLine note={{ tone: 'quiet', text: `No name here fits ${quoted(filterText)}.` }} />
        )}
      </div>
      <Table table={table} node={node} contents={children} />
      <div className="folder-summary">
        <span>{summary.filter(Boolean).join(' · ')}</span>
        {loading && listed && total > 0 && (
          <span>
            Loading…{' '}
            <button type="button" className="link" onClick={() => stopListing(listed)}>
              Stop
            </button>
          </span>
        )}
        {listed && <MonitorControls table={table} node={listed} />}
      </div>
    </>
  );
}

export function FolderViews(): ReactNode {
  const isSplit = useExplorer().isOn(SPLIT_TABLE);
  const active = useActiveTable();
  return (
    <div className="folders">
      {TABLES.slice(0, isSplit ? 2 : 1).map((table, index) => (
        <section
          key={table.id}
          className="folder"
          aria-label={index === 0 ? 'First table' : 'Second table'}
          data-active={(isSplit && table === active) || undefined}
          onFocus={() => setActiveTable(table)}
          onPointerDown={() => setActiveTable(table)}
        >
          <Contents table={table} />
        </section>
      ))}
    </div>
  );
}
