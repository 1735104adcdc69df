import { YonderError } from '../../errors';
import { quoted } from '../../text/printable';
import { approve } from '../approvals';
import { newId } from '../ids';
import { OWN_PROFILE_ID, type Profile } from '../model';
import { isBuiltinType, POOL_REFERENCE } from '../objects';
import { checkedName, type Draft } from './draft';

type Folder = NonNullable<Profile['shared']>;

function profileName(draft: Draft, name: string, exceptId?: string): string {
  const rivals = draft.workspace.profiles.filter(({ id }) => id !== exceptId).map((profile) => profile.name);
  return checkedName(name, rivals);
}

function otherThanOwn(draft: Draft, id: string, verb: string): Profile {
  if (id === OWN_PROFILE_ID) throw new YonderError('denied', `Your own profile cannot be ${verb}.`);
  return draft.profile(id);
}

function checkedFolder(draft: Draft, id: string, { connection, folder: typed }: Folder): Folder {
  const folder = typed.trim().replace(/(?<=[^/])\/+$/, '');
  if (folder === '') throw new YonderError('invalid', 'Enter the folder of the shared profile.');
  const host = draft.connection(connection);
  if (host.profile === id) {
    const sentence = `A profile cannot be shared through its own connection ${quoted(host.name)}.`;
    throw new YonderError('invalid', `${sentence} Move the connection to another profile first.`);
  }
  const rival = draft.workspace.profiles.find(
    (other) => other.id !== id && other.shared?.connection === connection && other.shared.folder === folder,
  );
  if (rival) throw new YonderError('exists', `The profile ${quoted(rival.name)} is already in ${quoted(folder)}.`);
  return { connection, folder };
}

export function addProfile(draft: Draft, name: string, shared?: Folder): string {
  const id = newId();
  const profile: Profile = { id, name: profileName(draft, name), active: true, objects: {} };
  if (shared) profile.shared = checkedFolder(draft, id, shared);
  draft.workspace.profiles.push(profile);
  return id;
}

export function renameProfile(draft: Draft, id: string, name: string): void {
  draft.profile(id).name = profileName(draft, name, id);
  draft.reread();
}

export function removeProfile(draft: Draft, id: string): void {
  const { objects } = otherThanOwn(draft, id, 'deleted');
  const { workspace } = draft;
  const own = draft.profile(OWN_PROFILE_ID);
  for (const [key, { type, data }] of Object.entries(own.objects)) {
    const ends = type === POOL_REFERENCE ? [data.pool, data.connection] : [];
    if (ends.some((end) => Object.hasOwn(objects, String(end)))) delete own.objects[key];
  }
  for (const key of Object.keys(objects)) {
    delete workspace.connectionSettings[key];
    delete workspace.approvals[key];
  }
  workspace.conflicts = workspace.conflicts.filter(({ profile }) => profile !== id);
  workspace.profiles = workspace.profiles.filter((profile) => profile.id !== id);
  draft.reread();
}

export function setProfileActive(draft: Draft, id: string, active: boolean): void {
  if (draft.profile(id).active === active) return;
  otherThanOwn(draft, id, 'deactivated').active = active;
  draft.reread();
}

export function setProfileFolder(draft: Draft, id: string, shared: Folder | undefined): void {
  if (!shared && !draft.profile(id).shared) return;
  const profile = otherThanOwn(draft, id, 'shared');
  const folder = shared && checkedFolder(draft, id, shared);
  if (folder?.connection === profile.shared?.connection && folder?.folder === profile.shared?.folder) return;
  for (const [key, object] of Object.entries(profile.objects)) {
    if (folder) draft.check(key, object, { ...profile, shared: folder });
    if (isBuiltinType(object.type) || key in draft.workspace.approvals) continue;
    // Neither sharing nor its end changes whether an object is trusted.
    if (profile.shared) draft.workspace.approvals[key] = '';
    else approve(draft.workspace, key);
  }
  delete profile.base;
  if (folder) profile.shared = folder;
  else delete profile.shared;
  draft.reread();
}
