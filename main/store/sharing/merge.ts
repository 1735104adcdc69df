import { markForeign } from '../../../app/profiles/approvals';
import { conflictCopy } from '../../../app/profiles/conflicts';
import { parsePoolId } from '../../../app/profiles/ids';
import type { Conflict, Profile, StoredObject, Workspace } from '../../../app/profiles/model';
import { FILTER, nameOf, POOL_REFERENCE } from '../../../app/profiles/objects';
import { holderOf } from '../../../app/profiles/workspace';
import { type Admitted, rivalOf } from './admit';
import { digest } from './object-file';
import { sameContent, samePlacement, versionOf, withPlacementOf } from './versions';

/** What a profile is to become. Nothing has been changed yet. */
export interface Merge {
  objects: Map<string, StoredObject>;
  /** The versions that the folder holds now. */
  base: Map<string, string>;
  /** By the id of each new conflict copy, the id of its original. */
  copies: Map<string, string>;
  /** The ids whose files differ from `objects`. */
  outgoing: string[];
  changesProfile: boolean;
}

/** Undefined for a conflict. */
function mergeOne(id: string, ours: StoredObject, theirs: StoredObject, base?: string): StoredObject | undefined {
  const [our, their] = [versionOf(ours), versionOf(theirs)];
  if (our === their || their === base) return ours;
  // There is nothing in a reference, or in a private pool itself, that a user wrote.
  if (our === base || ours.type === POOL_REFERENCE || parsePoolId(id)) return theirs;
  const content = sameContent(their, base) || sameContent(our, their) ? ours : sameContent(our, base) && theirs;
  return content ? withPlacementOf(content, samePlacement(their, base) ? ours : theirs) : undefined;
}

/** A filter that outlives a deletion keeps its pool, and a private pool its connection. */
function restoreParents(objects: Map<string, StoredObject>, deleted: Map<string, StoredObject>): void {
  // The loop also visits what it adds.
  for (const [id, { type, data }] of objects) {
    const parent = type === FILTER ? String(data.parent) : parsePoolId(id)?.owner;
    const object = parent === undefined ? undefined : deleted.get(parent);
    if (parent !== undefined && object) objects.set(parent, object);
  }
}

/** Three-way, object by object. An edit beats a deletion, and two edits of one object are both kept. */
export function merge(workspace: Workspace, profile: Profile, { theirs, held }: Admitted): Merge {
  const ours = new Map(Object.entries(profile.objects));
  const oldBase = new Map(Object.entries(profile.base ?? {}));
  const objects = new Map<string, StoredObject>();
  const base = new Map([...oldBase].filter(([id]) => held.has(id)));
  const deleted = new Map<string, StoredObject>();
  const copies = new Map<string, string>();
  for (const id of new Set([...ours.keys(), ...theirs.keys()])) {
    const [our, their] = [ours.get(id), theirs.get(id)?.object];
    if (their) base.set(id, versionOf(their));
    const only = our && their ? undefined : (our ?? their);
    if (only) {
      if (held.has(id) || versionOf(only) !== oldBase.get(id)) objects.set(id, only);
      else if (!rivalOf(workspace, profile, id)) deleted.set(id, only);
    } else if (our && their) {
      const merged = mergeOne(id, our, their, oldBase.get(id));
      objects.set(id, merged ?? their);
      if (merged) continue;
      const isTaken = (other: string): boolean => Boolean(holderOf(workspace, other)) || theirs.has(other);
      let copyId = digest(id + versionOf(our), 16);
      while (isTaken(copyId) || held.has(copyId)) copyId = digest(copyId, 16);
      objects.set(copyId, conflictCopy(id, our));
      copies.set(copyId, id);
    }
  }
  restoreParents(objects, deleted);
  const differs = (id: string): boolean => {
    const object = objects.get(id);
    return !held.has(id) && (object && versionOf(object)) !== base.get(id);
  };
  return {
    objects,
    base,
    copies,
    outgoing: [...new Set([...objects.keys(), ...base.keys()])].filter(differs),
    changesProfile: !profile.base || !sameEntries(objects, ours) || !sameEntries(base, oldBase),
  };
}

function sameEntries<T>(a: Map<string, T>, b: Map<string, T>): boolean {
  return a.size === b.size && [...a].every(([key, value]) => b.get(key) === value);
}

/** The marks on the copies are what tells everyone of a conflict, and of its end. */
function conflictsOf(draft: Workspace, profile: Profile, { objects, copies }: Merge): Conflict[] {
  const known = new Set(draft.conflicts.map(({ ours, theirs }) => `${ours}\n${theirs}`));
  return [...objects].flatMap(([id, { conflict }]) => {
    const original = conflict && conflict.of !== id ? objects.get(conflict.of) : undefined;
    if (!conflict || !original) return [];
    const isOurs = copies.has(id) || known.has(`${id}\n${conflict.of}`);
    const [ours, theirs] = isOurs ? [id, conflict.of] : [conflict.of, id];
    return [{ profile: profile.id, name: nameOf(conflict.of, original), theirs, ours }];
  });
}

export function applyMerge(draft: Workspace, profile: Profile, merged: Merge): void {
  for (const [copy, original] of merged.copies) {
    const approval = draft.approvals[original];
    if (approval !== undefined) draft.approvals[copy] = approval;
    const settings = draft.connectionSettings[original];
    if (settings) draft.connectionSettings[copy] = { ...settings };
  }
  for (const [id, object] of merged.objects) markForeign(draft, id, object);
  const others = draft.conflicts.filter((conflict) => conflict.profile !== profile.id);
  draft.conflicts = [...others, ...conflictsOf(draft, profile, merged)];
  profile.objects = Object.fromEntries(merged.objects);
  profile.base = Object.fromEntries(merged.base);
}
