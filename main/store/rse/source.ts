import type { CompileCommand, UserAction } from '../../../app/user-actions/model';

export interface RseFilter {
  name: string;
  type?: string;
  strings: string[];
  prompting: boolean;
  filters: RseFilter[];
}

export interface RsePool {
  name: string;
  /** The id of its subsystem configuration. */
  configuration: string;
  isDefault: boolean;
  /** The name of the connection that it is private to. */
  owner?: string;
  filters: RseFilter[];
}

export interface RseSubsystem {
  configuration: string;
  /** Of its connector service. */
  port?: number;
  user?: string;
  /** Each is `PROFILE___POOL`. */
  references: string[];
}

export interface RseConnection {
  name: string;
  host?: string;
  /** RSE's id, or else its name. */
  systemType?: string;
  description?: string;
  offline: boolean;
  user?: string;
  /** As `ConnectionInfo` names it. */
  charset?: string;
  subsystems: RseSubsystem[];
}

export interface RseAction {
  data: UserAction['data'];
  /** The names of its file types. None is any file. */
  typeNames: string[];
  hidden: boolean;
}

export interface RseCompileCommand {
  /** Equal for those that differ only in their extension. */
  key: string;
  data: CompileCommand['data'];
  hidden: boolean;
  lastUsedFor: string[];
}

export interface RseFileType {
  name: string;
  patterns: string[];
  /** It came with RSE, and was never changed. */
  isStock: boolean;
}

export interface RseCommands {
  actions: RseAction[];
  compileCommands: RseCompileCommand[];
  fileTypes: RseFileType[];
}

export interface RseProfile {
  name: string;
  /** The user's own, as is the nameless one of an exported connection. */
  isDefault: boolean;
  active: boolean;
  connections: RseConnection[];
  pools: RsePool[];
  commands?: RseCommands;
}

/** Something of RSE's that can't be read, or that Yonder has no place for. */
export interface Omission {
  kind: 'profile' | 'connection' | 'pool' | 'filter' | 'setting';
  name: string;
  reason: string;
}

/** What Eclipse RSE had stored, as plain data. */
export interface RseSource {
  profiles: RseProfile[];
  omissions: Omission[];
}
