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
  /** Of a link, where the listing itself tells what it points to. */
  link?: { pointsTo: string; follow(): Promise<Attributes> };
}

export interface Login {
  uid: number;
  /** Left out where the login may also act as others, so that only its own files can be judged. */
  groups?: number[];
}

export interface Space {
  /** Bytes left for users other than root; 0 also when no more files can be made. */
  available: number;
  readOnly: boolean;
}

/** What is left out stays as it is. */
export interface Stamp {
  mode?: number;
  modified?: number;
}

/** What a system can be relied on for. */
export interface Traits {
  /** It is reached over a link, where data in flight holds up other requests. */
  remote: boolean;
  /** Calls on one open file take effect in the order they were made, so none need wait for the one before. */
  inOrder: boolean;
  /** Links are renamed as links, and several handles may write to one file. */
  posix: boolean;
  /** A file is written from start to end, one write at a time. */
  appendsOnly: boolean;
  /** `replace` works. */
  replaces: boolean;
  keepsModes: boolean;
  keepsTimes: boolean;
  windows: boolean;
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
  stamp(stamp: Stamp): Promise<void>;
  /** Flushes to disk, where that can be asked for. */
  sync(): Promise<void>;
  close(): Promise<void>;
}

/** `create` fails if the name is taken. `update` writes to a file that exists, and does not empty it. */
export type OpenMode = 'read' | 'create' | 'update';

/** The system calls that a provider is built from. They reject with a `Refusal` when the system says no. */
export interface FileSystem {
  traits(): Promise<Traits>;
  home(): Promise<string>;
  /** With every link resolved. */
  realPath(path: string): Promise<string>;
  /** Undefined where it is not known, or modes do not decide access. */
  login(): Promise<Login | undefined>;
  ownersOf(attributes: Attributes): Promise<Owners>;
  spaceAt(path: string): Promise<Space | undefined>;
  /** Links are not followed. Reads only a bounded way ahead of the consumer. */
  readFolder(path: string, signal?: AbortSignal): AsyncIterable<Listed[]>;
  lstat(path: string): Promise<Attributes>;
  stat(path: string): Promise<Attributes>;
  /** How many hard links a file has; 1 if that can't be told. It may cost a listing of the folder. */
  countLinks?(path: string, signal?: AbortSignal): Promise<number>;
  readLink(path: string): Promise<string>;
  open(path: string, how: OpenMode, mode?: number): Promise<OpenFile>;
  /** Of a system that only appends: whether it can go on with this file. */
  canAppend?(path: string): Promise<boolean>;
  makeFolder(path: string, mode?: number): Promise<void>;
  /** Fails if the name is taken. The time is set where that can be done. */
  makeLink(path: string, pointsTo: string, modified?: number): Promise<void>;
  /** Follows a link, as does `setOwner`. */
  stamp(path: string, stamp: Stamp): Promise<void>;
  setOwner(path: string, uid: number, gid: number): Promise<void>;
  removeFile(path: string): Promise<void>;
  removeFolder(path: string): Promise<void>;
  /** For a name that was just seen to be free. */
  rename(from: string, to: string): Promise<void>;
  /** Gives a file that we just wrote a name that must be free. Nothing but the whole file ever shows there. */
  place(from: string, to: string): Promise<void>;
  /** Renames over `to` in one step. Answers false, with nothing done, if the system cannot. */
  replace(from: string, to: string): Promise<boolean>;
}
