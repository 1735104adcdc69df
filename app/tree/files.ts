import { joinPath } from '../files/paths';
import { withSlashes } from '../filters/file-filter';
import { parseFileFilter } from '../filters/parse';
import { isGeneric } from '../patterns/generic-name';
import type { Explorer } from './explorer';
import type { ResourceNode, TreeNode } from './nodes';

function isInFiles(explorer: Explorer, node: TreeNode): boolean {
  return node.kind !== 'connection' && explorer.configuration(node.subsystem)?.category === 'files';
}

/** Narrows only where it holds: another resource is a ResourceNode too. */
export function isFileNode(
  explorer: Explorer,
  node: TreeNode,
): node is ResourceNode & { resource: { type: 'file' | 'folder' } } {
  return node.kind === 'resource' && isInFiles(explorer, node);
}

function folderOfString(text: string): string | undefined {
  try {
    const { folder, pattern, deep } = parseFileFilter(text);
    if (deep || folder === '') return undefined;
    if (!isGeneric(pattern) && !pattern.endsWith(',')) return joinPath(withSlashes(folder), pattern);
    return folder === '/' ? undefined : withSlashes(folder);
  } catch {
    return undefined;
  }
}

/**
 * Where files go that are put into a node: a folder's path, or the one path that a filter lists. None go into an archive.
 * A filter's is as typed, and may turn out to be a file's.
 */
export function folderOf(explorer: Explorer, node: TreeNode): string | undefined {
  if (!isInFiles(explorer, node)) return undefined;
  if (node.kind === 'resource') {
    const { type, absoluteName, attributes } = node.resource;
    return type === 'folder' && !attributes?.virtual ? absoluteName : undefined;
  }
  const filter = node.kind === 'filter' ? explorer.inventory.filter(node.filter) : undefined;
  const [folder, ...others] = new Set(filter?.prompting ? [] : filter?.strings.map(folderOfString));
  return others.length === 0 ? folder : undefined;
}
