import type { PropertyDescriptor } from '../../app/api/types/resources';
import { toCsv } from '../../app/text/csv';
import { labelOf } from '../../app/tree/appearance';
import type { Explorer } from '../../app/tree/explorer';
import type { TreeNode } from '../../app/tree/nodes';
import { currentExplorer } from '../host/store';
import { childAt, countOf } from '../listings/children';
import { showMessage } from '../status/store';
import { cellText, columnsOf } from '../table/columns';
import type { TableStore } from '../table/store';

const UNITS: Record<string, string> = { bytes: ' (bytes)', percent: ' (%)' };
/** The browser reads the file's address some time after the click. */
const KEEP_ADDRESS_MS = 60_000;

/** Amounts stay numbers, to calculate with, and times are in UTC. */
function exportedValue(explorer: Explorer, node: TreeNode, property: PropertyDescriptor): string | number {
  const value = node.kind === 'resource' ? node.resource.attributes?.[property.id] : undefined;
  if (typeof value !== 'number' || property.format === 'mode') return cellText(explorer, node, property);
  return property.format === 'time' ? (new Date(value).toJSON() ?? '') : value;
}

function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_ADDRESS_MS);
}

/** The rows as they are sorted and found, with every property, also those that no column shows. */
export function exportTable({ state: { view } }: TableStore): void {
  if (!view) return;
  const { node, children } = view;
  if (children.loading) {
    showMessage({ text: 'The table is still loading. Export it when it is whole.', severity: 'warning' });
    return;
  }
  const explorer = currentExplorer();
  const nodes = Array.from({ length: countOf(children) }, (_, index) => childAt(children, index) ?? []).flat();
  const adapters = new Set(nodes.map((child) => (child.kind === 'resource' ? explorer.adapterOf(child) : undefined)));
  const all = [...columnsOf(explorer, node, children), ...[...adapters].flatMap((found) => found?.properties ?? [])];
  const properties = [...new Map(all.map((property) => [property.id, property])).values()];
  const header = ['Name', ...properties.map(({ label, format = '' }) => label + (UNITS[format] ?? ''))];
  const rows = nodes.map((child) => [
    labelOf(explorer, child),
    ...properties.map((property) => exportedValue(explorer, child, property)),
  ]);
  const title = `${explorer.connection(node.connection)?.name} ${labelOf(explorer, node)}`;
  save(
    `${title
      .replace(/[^\p{L}\p{N}._-]+/gu, ' ')
      .slice(0, 80)
      .trim()}.csv`,
    toCsv([header, ...rows]),
  );
}
