import type { AttributeValue, PropertyDescriptor } from '../../app/api/types/resources';
import type { Sort } from '../../app/contract/layout';
import { compileGenericName, foldCase, isGeneric } from '../../app/patterns/generic-name';
import { compareText, naturalKey } from '../../app/text/natural-order';
import { appearanceOf, labelOf } from '../../app/tree/appearance';
import type { Explorer } from '../../app/tree/explorer';
import type { TreeNode } from '../../app/tree/nodes';
import type { Ordered } from '../../app/tree/order';
import { formatValue, LINK_LABELS } from '../../app/tree/properties';
import type { Children } from '../listings/children';

export const NAME_COLUMN = '';
/** Columns are chosen from the types among this many resources. */
const SAMPLE = 200;
const NAME_WIDTH = 150;
const WIDEST_TEXT = 200;
const NARROWEST_CUT_TEXT = 100;
const [GAP, PADDING] = [6, 20];
const CHARACTER_WIDTH = 7.5;

const WIDTHS: Record<string, number> = { bytes: 74, number: 96, time: 124, mode: 90, boolean: 64, percent: 62 };

export interface Column extends PropertyDescriptor {
  width: number;
}

/** With room for the label and the arrow of sorting. */
function fixedWidth({ label, format = 'text' }: PropertyDescriptor): number | undefined {
  const width = WIDTHS[format];
  return width && Math.max(width, 40 + Math.ceil(label.length * CHARACTER_WIDTH));
}

export function columnsOf(explorer: Explorer, node: TreeNode, { listed, entries }: Children): Column[] {
  if (!listed) return [{ id: 'about', label: node.kind === 'connection' ? 'Status' : 'Lists', width: 280 }];
  const sample = [...entries.slice(0, SAMPLE), ...entries.slice(-SAMPLE)].map(({ resource }) => resource);
  const types = new Set(sample.map(({ type }) => type));
  const textWidth = ({ id, label }: PropertyDescriptor): number => {
    const longest = Math.max(
      label.length + 2,
      ...sample.map(({ attributes }) => String(attributes?.[id] ?? '').length),
    );
    return Math.min(WIDEST_TEXT, 12 + Math.ceil(longest * CHARACTER_WIDTH));
  };
  const adapters = Object.entries(explorer.state.descriptions[listed.subsystem]?.adapters ?? {});
  const columns = new Map<string, Column>();
  // The adapter with most columns goes first, and so gives the order.
  const lists = adapters
    .filter(([type]) => types.has(type))
    .map(([, { properties = [] }]) => properties.filter(({ column }) => column));
  for (const property of lists.sort((a, b) => b.length - a.length).flat()) {
    if (!columns.has(property.id))
      columns.set(property.id, { ...property, width: fixedWidth(property) ?? textWidth(property) });
  }
  return [...columns.values()];
}

export function cellText(explorer: Explorer, node: TreeNode, { id, format }: PropertyDescriptor): string {
  if (node.kind === 'resource') {
    const applies = explorer.adapterOf(node)?.properties?.some((property) => property.id === id);
    return applies ? formatValue(node.resource.attributes?.[id], format) : '';
  }
  if (id !== 'about') return '';
  if (node.kind === 'subsystem') return LINK_LABELS[explorer.linkOf(node).status];
  if (node.kind === 'filter') return explorer.inventory.filter(node.filter)?.strings.join('   ') ?? '';
  return explorer
    .childrenOf(node)
    .map((child) => appearanceOf(explorer, child).label)
    .join(', ');
}

function sortKey(value: AttributeValue | undefined): string | number {
  return typeof value === 'string' ? naturalKey(value) : Number(value ?? Number.NEGATIVE_INFINITY);
}

/** `entries` are in order of name, with folders first, and equal values stay so. Folders stay first. */
function sorted(entries: readonly Ordered[], { column, descending }: Sort): readonly Ordered[] {
  if (column === NAME_COLUMN && !descending) return entries;
  const firstFile = entries.findIndex(({ resource }) => resource.type !== 'folder');
  const parts = firstFile < 0 ? [entries.slice()] : [entries.slice(0, firstFile), entries.slice(firstFile)];
  const sign = descending ? -1 : 1;
  return parts.flatMap((part) => {
    if (column === NAME_COLUMN) return part.reverse();
    return part
      .map((entry) => ({ entry, key: sortKey(entry.resource.attributes?.[column]) }))
      .sort(({ key: a }, { key: b }) =>
        a === b
          ? 0
          : sign * (typeof a === 'number' && typeof b === 'number' ? a - b : compareText(String(a), String(b))),
      )
      .map(({ entry }) => entry);
  });
}

/** What the table shows of a node's children. `text` is a part of the name, a generic name, or a whole id such as a pid. */
export function arrange(explorer: Explorer, children: Children, text: string, sort: Sort): Children {
  const wanted = foldCase(text.trim());
  if (wanted === '') return { ...children, entries: sorted(children.entries, sort) };
  const matches = isGeneric(wanted)
    ? compileGenericName(wanted, false)
    : (name: string): boolean => foldCase(name).includes(wanted);
  return {
    ...children,
    nodes: children.nodes.filter((node) => matches(labelOf(explorer, node))),
    entries: sorted(
      children.entries.filter(({ resource }) => matches(resource.name) || resource.absoluteName === wanted),
      sort,
    ),
  };
}

/** A narrow table drops its last columns, and keeps room for the name. */
export function fitting(columns: Column[], width: number): Column[] {
  let room = width - NAME_WIDTH;
  return columns.flatMap((column, index) => {
    // Text that is cut anyway takes what is left.
    const left = room - PADDING - GAP * (index + 1);
    const gives = column.width === WIDEST_TEXT && left >= NARROWEST_CUT_TEXT && left < WIDEST_TEXT;
    const fitted = gives ? { ...column, width: left } : column;
    room -= fitted.width;
    return room >= 0 || index === 0 ? fitted : [];
  });
}
