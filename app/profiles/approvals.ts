import { YonderError } from '../errors';
import { quoted } from '../text/printable';
import { isItemType } from '../user-actions/model';
import { stableJson } from './json';
import type { Profile, StoredObject, Workspace } from './model';
import { isBuiltinType } from './objects';
import { holderOf } from './workspace';

/** A user action that has only moved in its menu needs no new approval. */
function contentOf({ type, data }: StoredObject): string {
  const { order: _, ...unordered } = data;
  return stableJson({ type, data: isItemType(type) ? unordered : data });
}

/**
 * Notes that someone else wrote the object. This holds for every type of a plug-in, as the plug-in that says
 * whether it runs a command may come later, and it outlasts the sharing of the profile.
 */
export function markForeign(draft: Workspace, id: string, object: StoredObject): void {
  if (!isBuiltinType(object.type)) draft.approvals[id] ??= '';
}

/** Whether the user wrote the object, or approved it as it is now. */
export function isApproved(workspace: Workspace, profile: Profile, id: string, object: StoredObject): boolean {
  const approved = workspace.approvals[id];
  return approved === undefined ? !profile.shared : approved === contentOf(object);
}

/** With `seen`, the data that the user was shown, it is refused if the object has changed since. */
export function approve(draft: Workspace, id: string, seen?: StoredObject['data']): void {
  const object = holderOf(draft, id)?.objects[id];
  if (!object) throw new YonderError('not-found', `No profile has the object ${quoted(id)}.`);
  if (seen && stableJson(seen) !== stableJson(object.data)) {
    throw new YonderError('conflict', 'It has changed since it was shown. Look at it again before you approve it.');
  }
  draft.approvals[id] = contentOf(object);
}
