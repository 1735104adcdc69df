import { copyJson, sameJson } from '../../app/profiles/json';
import type { Profile, Workspace } from '../../app/profiles/model';
import { holderOf } from '../../app/profiles/workspace';
import { hiddenIds } from '../../app/user-actions/library';

type Fields = Record<string, unknown>;

/** The keys that differ, each with its old value. */
function changedKeys(before: object = {}, after: object = {}): [string, unknown][] {
  const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
  return [...keys].flatMap((key): [string, unknown][] => {
    const old = (before as Fields)[key];
    return sameJson(old, (after as Fields)[key]) ? [] : [[key, old]];
  });
}

function revertKeys(target: object, before?: object, after?: object): void {
  for (const [key, old] of changedKeys(before, after)) {
    if (old === undefined) delete (target as Fields)[key];
    else (target as Fields)[key] = copyJson(old);
  }
}

function revertList<T>(current: T[], before: T[], after: T[]): T[] {
  const has = (list: T[], item: T): boolean => list.some((other) => sameJson(other, item));
  const kept = current.filter((item) => has(before, item) || !has(after, item));
  for (const [position, item] of before.entries()) {
    if (!has(after, item) && !has(kept, item)) kept.splice(position, 0, copyJson(item));
  }
  return kept;
}

const profileIn = ({ profiles }: Workspace, id: string): Profile | undefined => profiles.find((p) => p.id === id);

function revertProfiles(draft: Workspace, before: Workspace, after: Workspace): void {
  for (const [position, old] of before.profiles.entries()) {
    const changed = profileIn(after, old.id);
    const current = profileIn(draft, old.id);
    if (!changed && !current) draft.profiles.splice(position, 0, copyJson({ ...old, objects: {} }));
    if (!changed || !current) continue;
    revertKeys(current, { ...old, objects: 0, base: 0 }, { ...changed, objects: 0, base: 0 });
    // A base is only true of the folder that it was taken from.
    if (!sameJson(old.shared, changed.shared)) delete current.base;
  }
  const touched = new Set(
    [...before.profiles, ...after.profiles].flatMap(({ id }) =>
      changedKeys(profileIn(before, id)?.objects, profileIn(after, id)?.objects).map(([key]) => key),
    ),
  );
  for (const id of touched) {
    delete holderOf(draft, id)?.objects[id];
    const holder = holderOf(before, id);
    const object = holder?.objects[id];
    // If its profile has been deleted since, the own profile takes it.
    const target = holder && (profileIn(draft, holder.id) ?? draft.profiles[0]);
    if (target && object) target.objects[id] = copyJson(object);
  }
  // A profile that the change added stays if it has since been given something that is nowhere else.
  draft.profiles = draft.profiles.filter(({ id, objects, base = {} }) => {
    const wasAdded = profileIn(after, id) && !profileIn(before, id);
    return !wasAdded || Object.keys(objects).some((key) => !(key in base));
  });
}

/** Takes back in `draft` what differs between `before` and `after`, and leaves all else. */
export function revert(draft: Workspace, before: Workspace, after: Workspace): void {
  revertProfiles(draft, before, after);
  for (const [id] of changedKeys(before.connectionSettings, after.connectionSettings)) {
    const settings = draft.connectionSettings[id] ?? {};
    revertKeys(settings, before.connectionSettings[id], after.connectionSettings[id]);
    if (Object.keys(settings).length > 0) draft.connectionSettings[id] = settings;
    else delete draft.connectionSettings[id];
  }
  revertKeys(draft.approvals, before.approvals, after.approvals);
  revertKeys(draft.preferences.toggles, before.preferences.toggles, after.preferences.toggles);
  for (const key of ['disabledPlugins', 'pluginFolders'] as const) {
    draft.preferences[key] = revertList(draft.preferences[key], before.preferences[key], after.preferences[key]);
  }
  const [hidden = [], wasHidden = [], nowHidden = []] = [draft, before, after].map(hiddenIds);
  if (!sameJson(wasHidden, nowHidden)) draft.preferences.hiddenActions = revertList(hidden, wasHidden, nowHidden);
  draft.conflicts = revertList(draft.conflicts, before.conflicts, after.conflicts);
}
