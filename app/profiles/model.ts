import type { Json } from '../api/types/common';
import type { ConnectionInfo } from '../api/types/connectors';

export const LOCAL_CONNECTION_ID = 'local';
/** The id of the user's own profile, which is always there, active and private. */
export const OWN_PROFILE_ID = 'own';

/** `type` is the name of a shared object description. Types that we don't know are kept as they are. */
export interface StoredObject {
  type: string;
  data: Record<string, Json>;
  /** Marks the second version of the object `of`, until the conflict is resolved. `name` is the name that it had. */
  conflict?: { of: string; name?: string };
}

export interface Profile {
  id: string;
  name: string;
  active: boolean;
  /** The folder that it is kept equal to, and the id of the connection that has it. */
  shared?: { connection: string; folder: string };
  /** By id, which is unique over all profiles. */
  objects: Record<string, StoredObject>;
  /** By object id: a digest of what the shared folder held when it was last merged. */
  base?: Record<string, string>;
}

/** What is the user's own about a connection, and so is never shared. */
export interface ConnectionSettings extends Pick<ConnectionInfo, 'user' | 'identityFile' | 'transport'> {
  offline?: boolean;
  /** Browse as Root is on from the start. */
  asRoot?: boolean;
}

export interface Preferences {
  /** The kept states of toggle actions, by action id. */
  toggles: Record<string, boolean>;
  disabledPlugins: string[];
  /** The folders of plug-ins that the user added from elsewhere. */
  pluginFolders: string[];
  /** The ids of the user actions and compile commands that the user took out of the menus. */
  hiddenActions?: string[];
  /** By extension, the id of the compile command that was used last. */
  lastCompiled?: Record<string, string>;
}

/** Two people changed one object of a shared profile. `theirs` and `ours` are the ids of the two kept versions. */
export interface Conflict {
  profile: string;
  name: string;
  theirs: string;
  ours: string;
}

/** All that the user has stored. */
export interface Workspace {
  profiles: Profile[];
  /** By connection id. */
  connectionSettings: Record<string, ConnectionSettings>;
  preferences: Preferences;
  conflicts: Conflict[];
  /** By object id: the content that the user approved, of what comes from a shared profile and runs a command. */
  approvals: Record<string, string>;
}

export interface ConfigHost {
  alias: string;
  hostName: string;
  user?: string;
  port?: number;
}

// The rest is how the stored objects read.

export interface Connection extends ConnectionInfo {
  /** A host of the ssh config has the id `ssh-config:ALIAS`, also once it is edited and so `saved`. */
  origin: 'local' | 'ssh-config' | 'saved' | 'ad-hoc';
  profile: string;
  description?: string;
  offline: boolean;
  asRoot?: boolean;
  /** What the ssh config says of its `host`. */
  configured?: ConfigHost;
}

export interface Pool {
  id: string;
  name: string;
  profile: string;
  /** The filter family of the subsystem configurations that can use it. */
  family: string;
  /** A default pool reaches every connection; a private pool belongs to the connection `owner`. */
  role: 'default' | 'private' | 'named';
  owner?: string;
}

export interface Filter {
  id: string;
  name: string;
  /** The id of its pool, also when it is nested. */
  pool: string;
  /** The id of its pool, or of the filter that it is nested in. */
  parent: string;
  /** The id of its filter type. The default is the configuration's first. */
  type?: string;
  strings: string[];
  icon?: string;
  /** Expanding it asks for a new filter, starting from its strings. */
  prompting?: boolean;
  locked?: boolean;
}
