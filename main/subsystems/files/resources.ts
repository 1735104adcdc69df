import type { FileEntry, PropertyDescriptor, Resource } from '../../../app/api';
import { formatOf } from '../../../app/files/archives';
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

const opensAsArchive = (type: string, name: string): boolean => type === 'file' && formatOf(name) !== undefined;

export function toResource(entry: FileEntry): Resource {
  const { name, path, type, size, modified, mode, owner, group, link, broken, readable, writable } = entry;
  const isArchive = opensAsArchive(type, name) && !broken;
  const resource: Resource = {
    absoluteName: path,
    name,
    type,
    subtype: subtypeOf(type, path, name),
    hasChildren: type === 'folder' || isArchive,
    // What a system gives as the size of a folder says nothing of what is in it.
    attributes: { size: type === 'file' ? size : undefined, modified, mode, owner, group, readable, writable },
  };
  if (name.startsWith('.')) resource.hidden = true;
  if (isArchive) resource.icon = 'archive';
  if (entry.virtual) resource.attributes = { ...resource.attributes, virtual: true };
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
  const isArchive = opensAsArchive(resource.type, name);
  const icon = resource.attributes?.link !== undefined ? resource.icon : isArchive ? 'archive' : undefined;
  const hasChildren = resource.type === 'folder' || isArchive;
  return { ...resource, absoluteName, name, subtype, icon, hasChildren, hidden: name.startsWith('.') || undefined };
}
