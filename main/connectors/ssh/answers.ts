import { messageOf } from '../../../app/errors';
import type { PrivateKey } from './keys/private-key';
import type { SecretStore } from './secrets';

/** A password or a passphrase. */
export interface Secret {
  /** What it opens, as the key store names it. */
  key: string;
  text: string;
  /** The user has just asked for it to be remembered. */
  remember?: boolean;
}

/** Remembered secrets that no key store could take. Null hides a refused one that the store could not delete. */
const forThisRun = new Map<string, string | null>();

/** What the user has answered. It outlives a lost link, so that a new one needs no question. */
export class Answers {
  /** By path. */
  readonly unlockedKeys = new Map<string, PrivateKey>();
  /** Each is a host's name and a fingerprint. */
  readonly hostKeys = new Set<string>();
  private readonly accepted = new Map<string, string>();
  private readonly doubted = new Set<string>();
  private readonly store?: SecretStore;

  constructor(store: SecretStore | undefined) {
    this.store = store?.available ? store : undefined;
  }

  get hasStore(): boolean {
    return this.store !== undefined;
  }

  async recall(key: string): Promise<Secret | undefined> {
    const text = this.accepted.get(key) ?? (await this.remembered(key));
    return text === undefined ? undefined : { key, text };
  }

  async accept({ key, text, remember }: Secret, warn: (text: string) => void): Promise<void> {
    this.accepted.set(key, text);
    this.doubted.delete(key);
    if (!remember) return;
    forThisRun.set(key, text);
    if (!this.store) return;
    try {
      await this.store.set(key, text);
      forThisRun.delete(key);
    } catch (error) {
      warn(`The key store did not take the secret, so it is remembered only until Yonder quits. ${messageOf(error)}`);
    }
  }

  /** Wherever this very secret is kept, it is deleted. */
  async refuse({ key, text }: Secret): Promise<void> {
    if (this.accepted.get(key) === text) this.accepted.delete(key);
    if ((await this.remembered(key)) !== text) return;
    forThisRun.set(key, null);
    try {
      await this.store?.delete(key);
      forThisRun.delete(key);
    } catch {
      // It stays hidden.
    }
  }

  /** The link ended in place of a verdict. Once may be the network; twice in a row is how this server refuses. */
  async doubt(secret: Secret): Promise<void> {
    if (this.doubted.delete(secret.key)) await this.refuse(secret);
    else this.doubted.add(secret.key);
  }

  private async remembered(key: string): Promise<string | undefined> {
    if (forThisRun.has(key)) return forThisRun.get(key) ?? undefined;
    // A store that is locked or broken only costs a question.
    return this.store?.get(key).catch(() => undefined);
  }
}
