import type { SshConfig } from './config';

/** The system's key store. */
export interface SecretStore {
  /** False where the system has none; nothing else is then called. */
  readonly available: boolean;
  get(key: string): Promise<string | undefined>;
  set(key: string, secret: string): Promise<void>;
  delete(key: string): Promise<void>;
}

export interface SshEnvironment {
  config: SshConfig;
  secrets?: SecretStore;
}
