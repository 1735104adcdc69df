import { type ReactNode, useState } from 'react';
import type { Fact } from '../../app/api/types/ui';
import { counted, printable } from '../../app/text/printable';
import { appearanceOf } from '../../app/tree/appearance';
import type { Explorer } from '../../app/tree/explorer';
import { propertyPagesFor } from '../../app/tree/menu';
import { nodeId, type TreeNode } from '../../app/tree/nodes';
import { factsOf, formatBytes } from '../../app/tree/properties';
import { useExplorer } from '../host/store';
import { activeListId, useSubject } from '../menu/active-selection';
import { focusOpenView } from '../panes';
import { Facts } from '../widgets/Facts';
import { focusById } from '../widgets/focus';
import { Icon } from '../widgets/Icon';
import { PageView } from './PageView';
import { useShownFile } from './shown-file';

function summaryOf(nodes: readonly TreeNode[]): Fact[] {
  let [files, bytes] = [0, 0];
  for (const node of nodes) {
    if (node.kind !== 'resource' || node.resource.type !== 'file') continue;
    files++;
    bytes += Number(node.resource.attributes?.size ?? 0);
  }
  return files === 0 ? [] : [{ label: 'Size', value: `${formatBytes(bytes)} in ${counted(files, 'file')}` }];
}

function OfOne({ explorer, node }: { explorer: Explorer; node: TreeNode }): ReactNode {
  // A page runs a plug-in's code, so it is asked for only while it is open.
  const [opened, setOpened] = useState<string[]>([]);
  const { label, icon } = appearanceOf(explorer, node);
  return (
    <>
      <h3>
        <Icon name={icon} />
        <span>{printable(label)}</span>
      </h3>
      <Facts facts={factsOf(explorer, node)} />
      {propertyPagesFor(explorer, node).map(({ id, name }) => (
        <details
          key={id}
          onToggle={({ currentTarget: { open } }) =>
            setOpened((ids) => [...ids.filter((other) => other !== id), ...(open ? [id] : [])])
          }
        >
          <summary>{name}</summary>
          {opened.includes(id) && (
            <PageView key={node.connection + nodeId(node)} page={id} nodeText={JSON.stringify(node)} />
          )}
        </details>
      ))}
    </>
  );
}

export function PropertiesPane(): ReactNode {
  const explorer = useExplorer();
  const [selected, file] = [useSubject(), useShownFile()];
  const nodes = file ? [file] : selected;
  const [first] = nodes;
  return (
    <aside
      className="pane side"
      aria-label="Properties"
      onKeyDown={({ key }) => key === 'Escape' && (file ? focusOpenView() : focusById(activeListId()))}
    >
      <header className="pane-header">
        <h2>Properties</h2>
      </header>
      <div id="properties" className="properties" tabIndex={0}>
        {!first && <p className="empty">Select something to see its properties.</p>}
        {first && nodes.length === 1 && <OfOne explorer={explorer} node={first} />}
        {nodes.length > 1 && (
          <>
            <h3>{counted(nodes.length, 'item')}</h3>
            <Facts facts={summaryOf(nodes)} />
          </>
        )}
      </div>
    </aside>
  );
}
