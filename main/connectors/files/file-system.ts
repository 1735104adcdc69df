/** What a file system says of a file. A server may leave out the optional ones. */
export interface Attributes {
  kind: 'file' | 'folder' | 'link' | 'special';
  size: number;
  /** Milliseconds since 1970. */
  modified: number;
  mode?: number;
  uid?: number;
  gid?: number;
  /** It is a link, but the system described its target, and would rename or remove that as a folder too. */
  followedLink?: boolean;
}

export interface Owners {
  owner?: string;
  group?: string;
}

export interface Listed extends Owners {
  name: string;
  attributes: Attributes;
}

export interface Login {
  uid: number;
  groups: number[];
}

export interface Space {
  /** Bytes left for users other than root; 0 also when no more files can be made. */
  available: number;
  readOnly: boolean;
}

export interface OpenFile {
  /** The most that one read or write may carry. */
  readonly chunkSize: number;
  stat(): Promise<Attributes>;
  /** May give fewer bytes than asked for. None means the end of the file. */
  read(position: number, length: number): Promise<Uint8Array>;
  write(position: number, bytes: Uint8Array): Promise<void>;
  truncate(size: number): Promise<void>;
  setMode(mode: number): Promise<void>;
  setOwner(uid: number, gid: number): Promise<void>;
  /** Flushes to disk, where that can be asked for. */
  sync(): Promise<void>;
  close(): Promise<void>;
}

/** `create` fails if the name is taken. `update` writes to a file that exists, and does not empty it. */
export type OpenMode = 'read' | 'create' | 'update';

/** The system calls that a provider is built from. They reject with a `Refusal` when the system says no. */
export interface FileSystem {
  home(): Promise<string>;
  /** Undefined where it is not known, or modes do not decide access. */
  login(): Promise<Login | undefined>;
  ownersOf(attributes: Attributes): Promise<Owners>;
  spaceAt(path: string): Promise<Space | undefined>;
  /** Links are not followed. Reads only a bounded way ahead of the consumer. */
  readFolder(path: string, signal?: AbortSignal): AsyncIterable<Listed[]>;
  lstat(path: string): Promise<Attributes>;
  stat(path: string): Promise<Attributes>;
  readLink(path: string): Promise<string>;
  open(path: string, how: OpenMode, mode?: number): Promise<OpenFile>;
  makeFolder(path: string): Promise<void>;
  removeFile(path: string): Promise<void>;
  removeFolder(path: string): Promise<void>;
  /** For a name that was just seen to be free. */
  rename(from: string, to: string): Promise<void>;
  /** Renames over `to` in one step. Answers false, with nothing done, if the system cannot. */
  replace(from: string, to: string): Promise<boolean>;
}
