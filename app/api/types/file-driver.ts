import type { Cancellable } from './common';

/** What a host says of one name. A link is not followed. */
export interface DriverEntry {
  name: string;
  /** `special` is a device, a pipe or a socket. */
  kind: 'file' | 'folder' | 'link' | 'special';
  size: number;
  /** Milliseconds since 1970. A listing and `describe` must agree on it, or copies take the file for changed. */
  modified: number;
  /** Permission bits, 0 to 0o7777. */
  mode?: number;
  owner?: string;
  group?: string;
  /** What a link points to, as it is stored. */
  link?: string;
}

/** Yonder makes one call at a time, and always ends with `close`. */
export interface DriverWriter {
  /** At most 1 MiB. It should not resolve while much is still unsent. */
  write(bytes: Uint8Array): Promise<void>;
  /** Resolves once the host has all of it. */
  close(): Promise<void>;
}

/**
 * The plain calls of a protocol, on which Yonder builds a whole `FileProvider`: saving through a spare file, following
 * links, renames that never replace, and the sentences of errors. Paths are absolute, and hold no `.` or `..`.
 *
 * When the host says no, reject with a code such as `not-found` or `denied`. The message is empty, or a clause that
 * follows `Cannot read "name": `. A broken link is `disconnected` or `timeout`, with a whole sentence.
 */
export interface FileDriver {
  /** Paths, names and link targets have one character for each byte, and Yonder applies the connection's charset. */
  bytePaths?: boolean;
  /** The login, as `owner` would name it. */
  user?: string;
  home(): Promise<string>;
  /** In batches, without `.` and `..`. Yonder may make other calls before it asks for the next batch. */
  list(path: string, options: Cancellable): AsyncIterable<DriverEntry[]>;
  describe(path: string): Promise<DriverEntry>;
  /** Shorter than `length` only at the end of the file. A long read comes as ranges in order, so a stream can go on. */
  read(path: string, start: number, length: number): Promise<Uint8Array>;
  /** Makes the file, or empties it. */
  create(path: string): Promise<DriverWriter>;
  /** Without it, or if it rejects with `unsupported`, an upload that broke off starts again. */
  append?(path: string): Promise<DriverWriter>;
  makeFolder(path: string): Promise<void>;
  removeFile(path: string): Promise<void>;
  removeFolder(path: string): Promise<void>;
  /** Onto a file, it replaces that or rejects with `exists`. */
  rename(from: string, to: string): Promise<void>;
  /** A folder's path with every link resolved. */
  realFolder?(path: string): Promise<string>;
  /** Each of these rejects with `unsupported` where the host can't. */
  setMode?(path: string, mode: number): Promise<void>;
  setModified?(path: string, modified: number): Promise<void>;
  makeLink?(path: string, pointsTo: string): Promise<void>;
  /** Whether this host takes `setMode` and `setModified`. By default, it does if the driver has them. */
  abilities?(): Promise<{ modes: boolean; times: boolean }>;
}
