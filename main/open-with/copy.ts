import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { delay } from '../../app/abort';
import type { Ui } from '../../app/api/types/ui';
import type { OpenCopy } from '../../app/contract/open-with';
import { hasCode, messageOf, YonderError } from '../../app/errors';
import { parentPath } from '../../app/files/paths';
import { formatBytes } from '../../app/tree/properties';
import { toProviderPath } from '../connectors/local/native-path';
import { UNATTENDED } from '../host/client';
import type { FileAccess } from '../host/remote';
import { systemCode } from '../store/system-code';
import { type CopyRecord, digestOf, fileIn, removeFolder, writeRecord } from './copy-folder';

export const LARGEST_COPY = 256 * 1024 * 1024;
const LOOK_EVERY_MS = 200;
/** A file that is empty is more likely halfway through a save. */
const LOOKS_AT_REST = { filled: 1, empty: 8 };
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 30_000;
const GONE = 'gone';

export interface Asking {
  ui: Ui;
  signal?: AbortSignal;
}

export interface Surroundings {
  reach(connection: string, asking: Asking): Promise<Pick<FileAccess, 'provider' | 'publish'>>;
  isConnected(connection: string): boolean;
  onChange(): void;
}

/** One private copy. It looks at the path, not at an open file, so a save by rename counts like any other. */
export class Copy {
  readonly file: string;
  private state: Pick<OpenCopy, 'status' | 'problem' | 'uploadedAt'>;
  private readonly ended = new AbortController();
  private queue: Promise<unknown> = Promise.resolve();
  /** What an upload that seemed to fail may have left on the host. */
  private sent?: string;
  /** What the host had when the conflict was found. */
  private theirs?: string;
  private retry?: { at: number; wait: number; needsLogin: boolean };

  constructor(
    private readonly folder: string,
    readonly record: CopyRecord,
    status: 'watching' | 'recovered',
    private readonly around: Surroundings,
  ) {
    this.file = fileIn(folder, record);
    this.state = { status };
    void this.watch();
  }

  get summary(): OpenCopy {
    return { id: basename(this.folder), place: this.record.place, localPath: toProviderPath(this.file), ...this.state };
  }

  /** A copy that can't be read counts as changed, so that it is kept. */
  async hasChanges(): Promise<boolean> {
    return this.read().then(
      (bytes) => digestOf(bytes) !== this.record.base,
      (error: unknown) => systemCode(error) !== 'ENOENT',
    );
  }

  /** With `overwrite`, it replaces the version that the user was told of, and no later one. */
  upload(ui: Ui, overwrite = false): Promise<void> {
    return this.inTurn(() => this.send(ui, overwrite ? this.theirs : undefined));
  }

  /** Makes the copy what the host has. Unless `discarding`, a copy with changes stays as it is. */
  download(asking: Asking, discarding = false): Promise<void> {
    return this.inTurn(async () => {
      if (!discarding && (await this.hasChanges())) return;
      const { connection, path } = this.record.place;
      const { provider } = await this.around.reach(connection, asking);
      const bytes = await provider.readFile(path, { signal: asking.signal, limit: LARGEST_COPY });
      if (!discarding && (await this.hasChanges())) return;
      const held = await this.read().catch(() => undefined);
      if (!held?.equals(bytes)) await writeFileAtomic(this.file, Buffer.from(bytes), { mode: 0o600 });
      await this.settle(digestOf(bytes));
    });
  }

  /** Stops watching and removes the copy. Unless `discarding`, one with changes is left for the next start. */
  async end(discarding = false): Promise<void> {
    this.ended.abort();
    await this.queue;
    if (discarding || !(await this.hasChanges())) await removeFolder(this.folder);
    else await writeRecord(this.folder, { ...this.record, owner: undefined });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(() => (this.ended.signal.aborted ? undefined : work()));
    this.queue = done.catch(() => {});
    return done;
  }

  private async read(): Promise<Buffer> {
    if ((await stat(this.file)).size <= LARGEST_COPY) return readFile(this.file);
    throw new YonderError('too-large', `The copy is now over ${formatBytes(LARGEST_COPY)}. Use Upload for it.`);
  }

  private async look(): Promise<{ stamp: string; size: number } | undefined> {
    const found = await stat(this.file).catch(() => undefined);
    return found && { stamp: [found.ino, found.size, found.mtimeMs, found.ctimeMs].join(), size: found.size };
  }

  private async watch(): Promise<void> {
    let [seen, handled, looks] = ['', '', 0];
    while (!this.ended.signal.aborted) {
      const found = await this.look();
      looks = found?.stamp === seen ? looks + 1 : 0;
      seen = found?.stamp ?? '';
      const isAtRest = found && looks >= LOOKS_AT_REST[found.size > 0 ? 'filled' : 'empty'];
      const waitsForUser = this.state.status === 'conflict' || this.state.status === 'recovered';
      if (isAtRest && !waitsForUser && (seen !== handled || this.isRetryDue())) {
        handled = seen;
        await this.inTurn(() => this.send(UNATTENDED, undefined, seen));
      }
      await delay(LOOK_EVERY_MS, this.ended.signal).catch(() => {});
    }
  }

  /** A refused login is not tried over and over, as that can lock the account. */
  private isRetryDue(): boolean {
    const { retry } = this;
    if (!retry || Date.now() < retry.at) return false;
    return !retry.needsLogin || this.around.isConnected(this.record.place.connection);
  }

  private async send(ui: Ui, overwritten: string | undefined, stamp?: string): Promise<void> {
    const { signal } = this.ended;
    const { connection, path } = this.record.place;
    try {
      const bytes = await this.read();
      // The program is writing again, and the next look will see that.
      if (stamp && stamp !== (await this.look())?.stamp) return;
      const ours = digestOf(bytes);
      if (ours === this.record.base && !this.sent && !overwritten) return this.set({ status: 'watching' });
      if (!this.retry || ui !== UNATTENDED) this.set({ status: 'uploading' });
      const { provider, publish } = await this.around.reach(connection, { ui, signal });
      // Size and time would miss a change within the same second.
      const theirs = await provider.readFile(path, { signal, limit: LARGEST_COPY }).then(digestOf, (error: unknown) => {
        if (hasCode(error, 'not-found')) return GONE;
        throw error;
      });
      if (![this.record.base, ours, this.sent, overwritten].includes(theirs)) {
        this.theirs = theirs;
        const problem = `It ${theirs === GONE ? 'was deleted' : 'changed'} on the host, so your save is not uploaded.`;
        return this.set({ status: 'conflict', problem });
      }
      this.record.base = theirs;
      this.sent = ours;
      if (theirs !== ours) await provider.writeFile(path, bytes, { signal });
      publish({ kind: 'created', absoluteName: path, parent: parentPath(path) });
      await this.settle(ours, Date.now());
    } catch (error) {
      if (signal.aborted || (stamp && systemCode(error) === 'ENOENT')) return;
      const wait = Math.min(this.retry ? this.retry.wait * 2 : FIRST_RETRY_MS, LONGEST_RETRY_MS);
      const needsLogin = hasCode(error, 'login-failed', 'needs-input', 'host-key', 'cancelled');
      this.retry = { at: Date.now() + wait, wait, needsLogin };
      const next = needsLogin ? 'Choose Upload to log in.' : 'Yonder tries again.';
      this.set({ status: 'failed', problem: `${messageOf(error)} Your copy is kept. ${next}` });
    }
  }

  private async settle(digest: string, uploadedAt = this.state.uploadedAt): Promise<void> {
    this.record.base = digest;
    this.sent = undefined;
    await writeRecord(this.folder, this.record);
    this.set({ status: 'watching', uploadedAt });
  }

  private set(state: Copy['state']): void {
    if (state.status === 'watching' || state.status === 'conflict') this.retry = undefined;
    this.state = { uploadedAt: this.state.uploadedAt, ...state };
    this.around.onChange();
  }
}
