import type { Awaitable, Cancellable, Json } from './common';
import type { Files } from './files';
import type { Ui } from './ui';

export interface ConnectionInfo {
  id: string;
  name: string;
  /** A host name, an address, or a host of the ssh config. */
  host: string;
  port?: number;
  user?: string;
  identityFile?: string;
  /** The id of the system type, such as `linux`. */
  systemType: string;
  /** Of the host's file names. The default is UTF-8. */
  charset?: string;
  /** Which SSH client makes the link. By default ours does, and the system's where ours can't. */
  transport?: 'builtin' | 'system';
  /** The `settings` that its system type declares, by id. A subsystem gets them checked, and with their defaults. */
  settings?: Record<string, string>;
}

export interface ExecOptions extends Cancellable {
  /** The folder to run in. The default is home. */
  cwd?: string;
  input?: string;
}

export interface ExecResult {
  /** The exit status, or 128 plus the number of the signal that ended the command. */
  status: number;
  stdout: string;
  stderr: string;
}

/** A connection's files and shell. The first use connects. */
export interface Remote {
  connection: ConnectionInfo;
  files: Files;
  /** Runs a line in the host's shell. Put each name through `quote`. */
  exec(command: string, options?: ExecOptions): Promise<ExecResult>;
  /** `text` as one word of the host's shell. */
  quote(text: string): Promise<string>;
}

export interface ConnectContext {
  signal: AbortSignal;
  ui: Ui;
  /** To be called if the link ends later for any reason but `disconnect`. */
  lost(reason: Error): void;
}

/** Owns the link to a host. After `disconnect` or `lost`, it may be asked to connect again. */
export interface ConnectorService {
  connect(context: ConnectContext): Awaitable<void>;
  disconnect(): Awaitable<void>;
  /** Runs a line in the host's shell. More than 16 MiB of output is refused with `too-large`. */
  exec?(command: string, options?: ExecOptions): Promise<ExecResult>;
}

export interface PasswordLogin extends Pick<ConnectContext, 'ui' | 'signal'> {
  /** What the password opens, such as `ftps://ann@example.org:21`. It is shown, and the password is kept under it. */
  account: string;
  /** More text for the question. */
  notice?: string;
  /** Rejects with the code `login-failed` if the password is wrong. */
  attempt(password: string): Promise<void>;
}

export interface ServiceContext {
  /** As an action's `state`. */
  state: { get(key: string): Promise<Json | undefined>; set(key: string, value: Json): Promise<void> };
  /**
   * Tries the password that worked before or is in the key store, and else asks, up to three times. A refused one is
   * forgotten. An accepted one lasts for this run, or goes into the key store if the user wants that.
   */
  logIn(login: PasswordLogin): Promise<void>;
  /** Call it every few seconds while you wait for a slow host, under a time limit of your own, so as not to be stopped. */
  stillWorking(): Promise<void>;
}

/** The subsystems of one connection whose managers have the same `id` share one service. */
export interface ConnectorServiceManager<Service extends ConnectorService = ConnectorService> {
  id: string;
  createService(connection: ConnectionInfo, remote: Remote, context: ServiceContext): Awaitable<Service>;
}
