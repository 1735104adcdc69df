import type { FileEntry, PropertyDescriptor, Resource } from '../../../app/api';
import { extensionOf, isRootPath, joinPath, parentPath } from '../../../app/files/paths';

export const PROPERTIES: PropertyDescriptor[] = [
  { id: 'size', label: 'Size', format: 'bytes', column: true },
  { id: 'modified', label: 'Modified', format: 'time', column: true },
  { id: 'mode', label: 'Mode', format: 'mode', column: true },
  { id: 'owner', label: 'Owner', column: true },
  { id: 'group', label: 'Group' },
  { id: 'link', label: 'Link to' },
  { id: 'broken', label: 'Broken link', format: 'boolean' },
  { id: 'readable', label: 'Readable', format: 'boolean' },
  { id: 'writable', label: 'Writable', format: 'boolean' },
];

function subtypeOf(type: string, path: string, name: string): string | undefined {
  if (type === 'file') return extensionOf(name);
  return isRootPath(path) ? 'root' : 'subfolder';
}

export function toResource(entry: FileEntry): Resource {
  const { name, path, type, size, modified, mode, owner, group, link, broken, readable, writable } = entry;
  const resource: Resource = {
    absoluteName: path,
    name,
    type,
    subtype: subtypeOf(type, path, name),
    hasChildren: type === 'folder',
    // What a system gives as the size of a folder says nothing of what is in it.
    attributes: { size: type === 'file' ? size : undefined, modified, mode, owner, group, readable, writable },
  };
  if (name.startsWith('.')) resource.hidden = true;
  if (link === undefined) return resource;
  return {
    ...resource,
    icon: broken ? 'file-broken' : `${type}-link`,
    detail: `→ ${link}`,
    attributes: { ...resource.attributes, link, broken: broken === true },
  };
}

export function renamed(resource: Resource, name: string): Resource {
  const absoluteName = joinPath(parentPath(resource.absoluteName), name);
  const subtype = subtypeOf(resource.type, absoluteName, name);
  return { ...resource, absoluteName, name, subtype, hidden: name.startsWith('.') || undefined };
}
