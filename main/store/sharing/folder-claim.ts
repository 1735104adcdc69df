import { delay } from '../../../app/abort';
import { YonderError } from '../../../app/errors';
import { quoted } from '../../../app/text/printable';
import { claimName, hasOwnerEnded, isClaimOn } from '../claim-names';
import type { Folder } from './folder';

const SUBJECT = '.yonder';
const ABANDONED_MS = 60_000;
const RENEW_MS = 10_000;
const PATIENCE_MS = 15_000;
const RELEASE_MS = 5000;

/**
 * The sole right to write in a shared folder. Without it, of two people who save one filter at the same moment,
 * the first would take the second's file for a later edit, and lose their own.
 */
export class FolderClaim {
  private readonly name = claimName(SUBJECT);
  private renewedAt = Date.now();

  private constructor(private readonly folder: Folder) {}

  static async take(folder: Folder): Promise<FolderClaim> {
    const deadline = Date.now() + PATIENCE_MS;
    for (let attempt = 1; ; attempt++) {
      const claim = new FolderClaim(folder);
      let isAlone = false;
      try {
        await folder.write(claim.name, new Uint8Array());
        isAlone = await claim.isAlone();
      } finally {
        if (!isAlone) await claim.release();
      }
      if (isAlone) return claim;
      if (Date.now() > deadline) {
        throw new YonderError('timeout', `Someone else is writing to ${quoted(folder.path)}. Try again in a minute.`);
      }
      await delay(Math.random() * Math.min(25 * 2 ** attempt, 2000), folder.signal);
    }
  }

  /** To be called before each write. Throws if others may have taken the claim for abandoned. */
  async renew(): Promise<void> {
    const age = Date.now() - this.renewedAt;
    if (age < RENEW_MS) return;
    if (age > ABANDONED_MS * 0.75) {
      throw new YonderError('timeout', `Writing to ${quoted(this.folder.path)} took too long.`);
    }
    this.renewedAt = Date.now();
    await this.folder.write(this.name, new Uint8Array());
  }

  async release(): Promise<void> {
    await this.folder.remove(this.name, AbortSignal.timeout(RELEASE_MS)).catch(() => undefined);
  }

  /** Ages are taken against our own claim, so only the clock of the folder's host counts. */
  private async isAlone(): Promise<boolean> {
    const claims = ((await this.folder.list()) ?? []).filter(({ name }) => isClaimOn(SUBJECT, name));
    const own = claims.find(({ name }) => name === this.name);
    if (!own) return false;
    for (const { name, modified } of claims) {
      if (name === this.name) continue;
      if (Math.abs(own.modified - modified) <= ABANDONED_MS && !(await hasOwnerEnded(name))) return false;
      await this.folder.remove(name).catch(() => undefined);
    }
    return true;
  }
}
