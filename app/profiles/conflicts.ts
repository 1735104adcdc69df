import type { StoredObject } from './model';
import { freeName } from './names';
import { isBuiltinType } from './objects';

const markedName = (name: string): string => freeName(name, (candidate) => candidate === name, 'conflict');

/** The second version of the object `id`, to be kept beside it. Only the data of our own types is ours to rename. */
export function conflictCopy(id: string, object: StoredObject): StoredObject {
  const { name } = object.data;
  if (!isBuiltinType(object.type) || typeof name !== 'string') return { ...object, conflict: { of: id } };
  return { ...object, data: { ...object.data, name: markedName(name) }, conflict: { of: id, name } };
}

export function withoutConflictMark({ conflict: _, ...object }: StoredObject): StoredObject {
  return object;
}

/** A conflict copy as it was before it became one. */
export function keptVersion(copy: StoredObject): StoredObject {
  const name = copy.conflict?.name;
  const wasRenamed = typeof name === 'string' && copy.data.name === markedName(name);
  return withoutConflictMark(wasRenamed ? { ...copy, data: { ...copy.data, name } } : copy);
}
