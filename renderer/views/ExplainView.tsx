import { type ReactNode, useMemo, useState } from 'react';
import { counted, printable, quoted } from '../../app/text/printable';
import { labelOf } from '../../app/tree/appearance';
import { CORE_PLUGIN_ID } from '../../app/tree/filter-actions';
import { explainFor } from '../../app/tree/menu';
import type { TreeNode } from '../../app/tree/nodes';
import { useExplorer } from '../host/store';
import { Page } from './Page';

const MOST_SHOWN = 300;
const OUTCOMES = { shown: 'Shown', disabled: 'Greyed out', hidden: 'Hidden' };

export function ExplainView({ nodes }: { nodes: TreeNode[] }): ReactNode {
  const explorer = useExplorer();
  const [query, setQuery] = useState('');
  const all = useMemo(
    () =>
      explainFor(explorer, nodes).sort(
        (a, b) => Number(a.pluginId === CORE_PLUGIN_ID) - Number(b.pluginId === CORE_PLUGIN_ID),
      ),
    [explorer, nodes],
  );
  const found = all.filter(({ label, actionId, pluginId }) =>
    `${label} ${actionId} ${pluginId}`.toLowerCase().includes(query.trim().toLowerCase()),
  );
  const [first] = nodes;
  const selection = first && nodes.length === 1 ? quoted(labelOf(explorer, first)) : counted(nodes.length, 'object');
  const stopped = explorer.state.catalog.plugins.filter(({ state }) => state === 'disabled' || state === 'failed');
  const search = (
    <input
      aria-label="Find an action"
      placeholder="Find an action"
      value={query}
      onChange={(event) => setQuery(event.target.value)}
    />
  );
  return (
    <Page
      title="Why Isn't My Action Here?"
      lead={`Every action, and the rule that hides it or greys it out for ${selection}.`}
      tools={search}
    >
      {stopped.length > 0 && (
        <p className="notice">Disabled or failed, and so not listed: {stopped.map(({ name }) => name).join(', ')}.</p>
      )}
      <table className="plain">
        <thead>
          <tr>
            <th>Action</th>
            <th>Outcome</th>
            <th>Why</th>
          </tr>
        </thead>
        <tbody>
          {found.slice(0, MOST_SHOWN).map(({ label, actionId, contributionId, outcome, reason }, index) => (
            <tr key={index}>
              <td title={actionId}>
                {label}
                <small>{contributionId}</small>
              </td>
              <td>
                <span className={`badge ${outcome}`}>{OUTCOMES[outcome]}</span>
              </td>
              <td>{printable(reason ?? '')}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {found.length > MOST_SHOWN && (
        <p className="empty">And {found.length - MOST_SHOWN} more. Type a name to narrow the list.</p>
      )}
    </Page>
  );
}
