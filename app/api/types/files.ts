import type { Cancellable } from './common';

/**
 * A file or folder. Paths are absolute and use `/` on every system (`/C:/Users` on Windows).
 * A byte of a name that is not valid text stands as the lone surrogate U+DC00 + byte.
 */
export interface FileEntry {
  name: string;
  path: string;
  /** Of a link: the type of what it points to, and `file` if that is missing. */
  type: 'file' | 'folder';
  size: number;
  /** Milliseconds since 1970. */
  modified: number;
  /** Permission bits, 0 to 0o7777. */
  mode: number;
  owner?: string;
  group?: string;
  /** What a symbolic link points to, as it is stored. */
  link?: string;
  broken?: boolean;
  /** Whether this login may read and write it, judged from owner and mode. */
  readable: boolean;
  writable: boolean;
  /** It is inside an archive, and can only be read. A provider never sets this. */
  virtual?: boolean;
}

export interface ReadOptions extends Cancellable {
  /** A longer file is refused with `too-large`. The default is 64 MiB. */
  limit?: number;
}

/** One way to reach a file system. Every provider passes the same conformance suite. */
export interface FileProvider {
  home(options?: Cancellable): Promise<string>;
  /** `/`, or the drives on Windows. */
  roots(options?: Cancellable): Promise<FileEntry[]>;
  /** The entries of a folder in batches, in no set order, without `.` and `..`. */
  list(path: string, options?: Cancellable): AsyncIterable<FileEntry[]>;
  /** The entry as `list` gives it. */
  stat(path: string, options?: Cancellable): Promise<FileEntry>;
  readFile(path: string, options?: ReadOptions): Promise<Uint8Array>;
  /** Creates or replaces. The file is at all times the whole old or the whole new one, and keeps its mode. */
  writeFile(path: string, content: Uint8Array, options?: Cancellable): Promise<void>;
  /** Rejects with `exists` if the name is taken. */
  makeFolder(path: string, options?: Cancellable): Promise<void>;
  /** Never replaces: rejects with `exists`. */
  rename(from: string, to: string, options?: Cancellable): Promise<void>;
  /** Removes a file, a link (never its target) or an empty folder. */
  remove(path: string, options?: Cancellable): Promise<void>;

  /** Shorter than `length` only at the end of the file. Without it, a copy reads the file whole, up to 256 MiB. */
  readRange?(path: string, start: number, length: number, options?: Cancellable): Promise<Uint8Array>;
  /** Adds to the end, and creates a missing file. Without it, a copy writes the file whole, up to 256 MiB. */
  appendFile?(path: string, content: Uint8Array, options?: Cancellable): Promise<void>;
  /** Renames a file over another in one step. Without it, the user is asked before a copy replaces a file. */
  replace?(from: string, to: string, options?: Cancellable): Promise<void>;
  /** Without it, copies get the host's own mode and time. */
  setAttributes?(path: string, attributes: { mode?: number; modified?: number }, options?: Cancellable): Promise<void>;
  /** Makes a symbolic link. Without it, each link of a copy is reported. */
  makeLink?(path: string, pointsTo: string, options?: Cancellable): Promise<void>;
}

/**
 * An open file. Sizes and positions are bytes. Text is UTF-8, and a byte that is not stands as it does in a name, so
 * what is read can be written back unchanged. Calls take effect in the order they are made, and reject with an error
 * whose `name` is `IOError`. One read gives at most 64 MiB.
 */
export interface FileHandle {
  /** The path, as passed. */
  readonly name: string;
  readonly mode: string;
  readonly closed: boolean;
  /** Up to `size` bytes, or all the rest if that is left out or negative. Empty at the end of the file. */
  read(size?: number): Promise<string>;
  readBytes(size?: number): Promise<Uint8Array>;
  /** Leaves the position alone, so several may be under way at once. Short only at the end of the file. */
  readAt(position: number, size: number): Promise<Uint8Array>;
  /** With its `\n`, and of at most `size` bytes. */
  readLine(size?: number): Promise<string>;
  /** Whole lines until `hint` bytes are reached, or all if that is left out, 0 or negative. */
  readLines(hint?: number): Promise<string[]>;
  write(content: string | Uint8Array): Promise<void>;
  /** Adds no line ends. */
  writeLines(lines: readonly (string | Uint8Array)[]): Promise<void>;
  /** From the start (0, the default), the position (1) or the end (2). */
  seek(offset: number, whence?: 0 | 1 | 2): Promise<void>;
  tell(): Promise<number>;
  /** Cuts the file, or fills it with NULs, to `size` or else to the position, which stays. */
  truncate(size?: number): Promise<void>;
  stat(): Promise<Pick<FileEntry, 'size' | 'modified'>>;
  flush(): Promise<void>;
  /** Flushes. May be called again. */
  close(): Promise<void>;
  isatty(): Promise<false>;
  /** Tells it from every other handle. It is no descriptor of the system. */
  fileno(): Promise<number>;
}

/** A connection's files, for plug-ins. A relative path starts at home. Views follow each change. */
export interface Files
  extends Pick<FileProvider, 'home' | 'stat' | 'readFile' | 'writeFile' | 'makeFolder' | 'rename' | 'remove'> {
  list(path: string, options?: Cancellable): Promise<FileEntry[]>;
  /**
   * `r` (the default) reads, `w` empties and writes, `a` writes at the end; `+` adds the other direction. `w` and `a`
   * create a missing file. `signal` cancels the open and every later call, and closes the handle.
   */
  open(path: string, mode?: string, options?: Cancellable): Promise<FileHandle>;
  /** Reads UTF-8 or UTF-16, with or without a byte-order mark. */
  readText(path: string, options?: ReadOptions): Promise<string>;
  writeText(path: string, text: string, options?: Cancellable): Promise<void>;
}
