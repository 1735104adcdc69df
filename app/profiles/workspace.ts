import { OWN_PROFILE_ID, type Profile, type Workspace } from './model';

export function emptyWorkspace(): Workspace {
  return {
    profiles: [{ id: OWN_PROFILE_ID, name: 'Personal', active: true, objects: {} }],
    connectionSettings: {},
    preferences: { toggles: {}, disabledPlugins: [], pluginFolders: [] },
    conflicts: [],
    approvals: {},
  };
}

/** The profile, active or not, that has the object. */
export function holderOf(workspace: Workspace, id: string): Profile | undefined {
  return workspace.profiles.find(({ objects }) => Object.hasOwn(objects, id));
}
