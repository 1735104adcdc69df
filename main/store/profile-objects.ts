import type { ProfileObject, ProfileObjects, SharedObjectDescription } from '../../app/api/types/shared-objects';
import { YonderError } from '../../app/errors';
import { approve, isApproved } from '../../app/profiles/approvals';
import { Editor } from '../../app/profiles/editor';
import { newId } from '../../app/profiles/ids';
import { copyJson } from '../../app/profiles/json';
import type { Profile, StoredObject, Workspace } from '../../app/profiles/model';
import { foldName } from '../../app/profiles/names';
import { isBuiltinType, kindOf } from '../../app/profiles/objects';
import type { SharedObjectFactory } from '../../app/profiles/shared-object-factory';
import { holderOf } from '../../app/profiles/workspace';
import { quoted } from '../../app/text/printable';
import type { PendingApproval } from '../../app/tree/state';
import type { Store } from './store';

export { approve };

interface Held {
  id: string;
  object: StoredObject;
  profile: Profile;
}

function activeObjects({ profiles }: Workspace): Held[] {
  return profiles
    .filter(({ active }) => active)
    .flatMap((profile) => Object.entries(profile.objects).map(([id, object]) => ({ id, object, profile })));
}

/** Only a clear no counts as one, so that a plug-in that writes `True` or `yes` is protected too. */
function runsCommand(description: SharedObjectDescription | null): boolean {
  const value = description?.properties?.runsCommand;
  return value !== undefined && foldName(String(value)) !== 'false';
}

function isWithheld(workspace: Workspace, factory: SharedObjectFactory, { id, object, profile }: Held): boolean {
  return runsCommand(factory.getDescriptionByName(object.type)) && !isApproved(workspace, profile, id, object);
}

/** What runs a command, came from a shared profile or an import, and is not approved as it is now. */
export function pendingApprovals(workspace: Workspace, factory: SharedObjectFactory): PendingApproval[] {
  if (!factory.getDescriptions().some(runsCommand)) return [];
  return activeObjects(workspace)
    .filter((held) => isWithheld(workspace, factory, held))
    .map(({ id, object: { type, data }, profile }) => ({ id, type, profile: profile.name, data }));
}

function profileCalled({ profiles }: Workspace, nameOrId: string): Profile {
  const profile =
    profiles.find(({ name }) => foldName(name) === foldName(nameOrId)) ?? profiles.find(({ id }) => id === nameOrId);
  if (!profile) throw new YonderError('not-found', `There is no profile ${quoted(nameOrId)}.`);
  return profile;
}

/** The object with this id, if there is one. It must be of this type. */
function existing(workspace: Workspace, type: string, id: string): StoredObject | undefined {
  const object = holderOf(workspace, id)?.objects[id];
  if (!object || object.type === type) return object;
  throw new YonderError('conflict', `The id ${quoted(id)} belongs to an object of the type ${kindOf(object.type)}.`);
}

export function createProfileObjects(store: Store, factory: SharedObjectFactory): ProfileObjects {
  return {
    async list(type): Promise<ProfileObject[]> {
      const { workspace } = store;
      const instantiate = async ({ id, object, profile }: Held): Promise<ProfileObject> => {
        const instance = await factory.createSharedObject(type, [copyJson(object.data)]);
        return { id, profile: profile.name, data: copyJson(object.data), instance };
      };
      const held = activeObjects(workspace).filter(({ object }) => object.type === type);
      const usable = held.filter((one) => !isWithheld(workspace, factory, one));
      const outcomes = await Promise.allSettled(usable.map(instantiate));
      return outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
    },

    async put(type, data, { id = newId(), profile } = {}): Promise<string> {
      await store.update((draft) => {
        const profileId = profile === undefined ? undefined : profileCalled(draft, profile).id;
        new Editor(draft, [], []).putObject(id, { ...existing(draft, type, id), type, data }, profileId);
        delete draft.approvals[id];
        if (!isBuiltinType(type) && holderOf(draft, id)?.shared) approve(draft, id);
      });
      return id;
    },

    async remove(type, id): Promise<void> {
      await store.update((draft) => {
        if (existing(draft, type, id)) new Editor(draft, [], []).removeObject(id);
      });
    },
  };
}
