import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import type { Files } from '../../app/api';
import { codeOf, refusal, unless } from './refusal';

/** A claim that a waiter has seen for this long is taken for that of a dead process. No two clocks are compared. */
const LAPSE_MS = 10_000;
const LONGEST_WAIT_MS = 60_000;
const LONGEST_PAUSE_MS = 150;
const MOST_TRIES = 5;

const ignore = (): void => {};

/** A lock among all who reach a host: a folder of claims. Whoever makes a claim and then finds no other holds it. */
export class HostLock {
  constructor(
    private readonly files: Files,
    private readonly folder: string,
    private readonly lapse = LAPSE_MS,
  ) {}

  /** `work` is to call `confirm` just before it writes. That rejects if the lock has lapsed. */
  async hold<T>(work: (confirm: () => Promise<void>) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const deadline = performance.now() + LONGEST_WAIT_MS;
    for (;;) {
      const name = randomUUID();
      try {
        if (await this.claim(name, signal)) return await work(() => this.confirm(name, signal));
      } finally {
        await this.files.remove(`${this.folder}/${name}`).catch(ignore);
        await this.files.remove(this.folder).catch(ignore);
      }
      await this.waitUntilFree(deadline, signal);
    }
  }

  private async claim(name: string, signal?: AbortSignal): Promise<boolean> {
    await this.makeFolder(signal);
    // The last holder may just have removed the folder.
    await this.files.makeFolder(`${this.folder}/${name}`, { signal }).catch(unless('not-found'));
    return (await this.claims(signal)).join() === name;
  }

  /** SFTP and FTP give no reason if a folder was in the way, and is gone by the time that we look. */
  private async makeFolder(signal?: AbortSignal, tries = MOST_TRIES): Promise<void> {
    try {
      await this.files.makeFolder(this.folder, { signal });
    } catch (error) {
      if (codeOf(error) === 'failed' && tries > 1) await this.makeFolder(signal, tries - 1);
      else if (codeOf(error) !== 'exists') throw error;
    }
  }

  private async claims(signal?: AbortSignal): Promise<string[]> {
    const entries = await this.files.list(this.folder, { signal }).catch(unless('not-found'));
    return entries?.map(({ name }) => name) ?? [];
  }

  private async confirm(name: string, signal?: AbortSignal): Promise<void> {
    if (await this.files.stat(`${this.folder}/${name}`, { signal }).catch(unless('not-found'))) return;
    throw refusal('conflict', 'The host was too slow, and someone else took over the lock. Nothing was changed.');
  }

  private async waitUntilFree(deadline: number, signal?: AbortSignal): Promise<void> {
    const firstSeen = new Map<string, number>();
    while (performance.now() < deadline) {
      await pause(Math.random() * LONGEST_PAUSE_MS);
      const names = await this.claims(signal);
      if (names.length === 0) return;
      for (const name of names) {
        const since = firstSeen.get(name) ?? performance.now();
        firstSeen.set(name, since);
        if (performance.now() - since < this.lapse) continue;
        await this.files.remove(`${this.folder}/${name}`, { signal }).catch(unless('not-found'));
      }
    }
    throw refusal('conflict', `Others have held the lock ${this.folder} for a minute. Try again.`);
  }
}
