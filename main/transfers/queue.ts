import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Ui } from '../../app/api/types/ui';
import { Emitter } from '../../app/emitter';
import { throwIfAborted, YonderError } from '../../app/errors';
import type { Transfer, TransferQueueState, TransferRequest } from '../../app/transfers/model';
import { newTransfer } from '../../app/transfers/summary';
import { ignore } from '../connectors/files/refusal';
import { Turns } from './questions';
import { Queued, type Surroundings } from './queued';
import type { Reach } from './reach';
import { loadVersioned, saveVersioned, TransferFolder } from './stored';
import { Throttle } from './throttle';

export type { Reach };

const MOST_RUNNING = 3;
const TICK_MS = 200;
const ID = /^[0-9a-z]{9}-[0-9a-f]{8}$/;

function isTransfer(value: unknown): value is Transfer {
  const { title, from, to, problems, bytesDone } = (value ?? {}) as Partial<Transfer>;
  const texts = [title, from?.path, from?.connection, to?.path, to?.connection];
  return texts.every((text) => typeof text === 'string') && Array.isArray(problems) && typeof bytesDone === 'number';
}

/** The transfers of one window. Those that are not over outlive it, and the next window that opens takes them. */
export class TransferQueue {
  state: TransferQueueState = { transfers: [] };
  private readonly transfers = new Map<string, Queued>();
  private readonly leaving = new Set<Promise<unknown>>();
  private readonly changes = new Emitter<TransferQueueState>();
  private readonly closing = new AbortController();
  private readonly around: Surroundings;
  private savingLimit: Promise<unknown> = Promise.resolve();
  private restoring = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private lastEmit = 0;
  private lastStart = 0;

  private constructor(
    private readonly folder: string,
    reach: Reach,
    ui: () => Ui,
  ) {
    const closing = this.closing.signal;
    setMaxListeners(0, closing);
    this.around = { reach, ui, closing, turns: new Turns(), throttle: new Throttle(), changed: () => this.changed() };
  }

  static async open({
    dataFolder,
    reach,
    ui,
  }: {
    dataFolder: string;
    reach: Reach;
    ui: () => Ui;
  }): Promise<TransferQueue> {
    const queue = new TransferQueue(join(dataFolder, 'transfers'), reach, ui);
    const limit = (await loadVersioned(queue.settingsFile).catch(ignore))?.bytesPerSecondLimit;
    if (typeof limit === 'number' && limit > 0) queue.around.throttle.bytesPerSecond = limit;
    queue.refresh();
    return queue;
  }

  /** Takes the saved transfers that nobody holds, and so keeps them from other processes. Never rejects. */
  restoreSaved(): Promise<void> {
    this.restoring = this.restoring.then(async () => {
      const names = (await readdir(this.folder).catch(ignore)) ?? [];
      for (const id of names.filter((name) => ID.test(name)).sort()) {
        if (!this.transfers.has(id)) await this.restore(id).catch(ignore);
      }
      this.changed();
    });
    return this.restoring;
  }

  /** At most five times a second. */
  onChange(listener: (state: TransferQueueState) => void): () => void {
    return this.changes.on(listener);
  }

  /** Gives the transfer's id. Rejects what is refused as a whole, such as a copy into itself. */
  async add(request: TransferRequest): Promise<string> {
    const { reach, ui, closing } = this.around;
    // Ids sort by age.
    this.lastStart = Math.max(Date.now(), this.lastStart + 1);
    const id = `${this.lastStart.toString(36).padStart(9, '0')}-${randomBytes(4).toString('hex')}`;
    const { checkRequest } = await import('./engine');
    await checkRequest(request, reach, ui, closing);
    const queued = new Queued(newTransfer(id, request), join(this.folder, id), undefined, this.around, request);
    await queued.store();
    if (closing.aborted) await queued.close();
    throwIfAborted(closing);
    this.transfers.set(id, queued);
    this.changed();
    return id;
  }

  pause(id: string): void {
    this.find(id, 'queued', 'running', 'waiting')?.pause();
  }

  resume(id: string): void {
    this.find(id, 'paused')?.enqueue();
  }

  /** What is already copied stays. Partial files are removed. */
  cancel(id: string): void {
    this.find(id, 'queued', 'running', 'waiting', 'paused')?.cancel();
  }

  retry(id: string): void {
    this.find(id, 'failed', 'cancelled')?.enqueue();
  }

  clearFinished(): void {
    for (const id of this.transfers.keys()) {
      const queued = this.find(id, 'done', 'failed', 'cancelled');
      if (!queued) continue;
      this.transfers.delete(id);
      queued.forget();
      const { work } = queued;
      this.leaving.add(work);
      void work.then(() => this.leaving.delete(work));
    }
    this.changed();
  }

  setLimit(bytesPerSecond: number | undefined): void {
    if (bytesPerSecond !== undefined && !(bytesPerSecond >= 1 && Number.isFinite(bytesPerSecond))) {
      throw new YonderError('invalid', 'A bandwidth limit must be at least 1 byte a second.');
    }
    this.around.throttle.bytesPerSecond = bytesPerSecond;
    this.savingLimit = this.savingLimit
      .then(() => mkdir(this.folder, { recursive: true, mode: 0o700 }))
      .then(() => saveVersioned(this.settingsFile, { bytesPerSecondLimit: bytesPerSecond }))
      .catch(ignore);
    this.changed();
  }

  /** Pauses all that is not over, and saves it. */
  async close(): Promise<void> {
    const active = [...this.transfers.keys()].map((id) => this.find(id, 'queued', 'running', 'waiting'));
    this.closing.abort();
    for (const queued of active) queued?.pause();
    await this.restoring;
    await Promise.all([
      ...[...this.transfers.values()].map((queued) => queued.close()),
      ...this.leaving,
      this.savingLimit,
    ]);
    clearTimeout(this.timer);
  }

  private get settingsFile(): string {
    return join(this.folder, 'settings.json');
  }

  /** One that is damaged, or from a newer Yonder, is left as it is. */
  private async restore(id: string): Promise<void> {
    const path = join(this.folder, id);
    const folder = await TransferFolder.take(path);
    if (!folder) return;
    const saved = await folder.load('progress').catch(() => ({ transfer: undefined }));
    if (!saved) return folder.remove();
    const { transfer } = saved;
    if (!isTransfer(transfer)) return folder.release();
    const status = transfer.status === 'failed' || transfer.status === 'cancelled' ? transfer.status : 'paused';
    const shown: Transfer = { ...transfer, id, status, bytesPerSecond: 0, secondsLeft: undefined };
    this.transfers.set(id, new Queued(shown, path, folder, this.around));
  }

  private find(id: string, ...statuses: Transfer['status'][]): Queued | undefined {
    const queued = this.transfers.get(id);
    return queued && statuses.includes(queued.status) && !this.closing.signal.aborted ? queued : undefined;
  }

  private changed(): void {
    const all = [...this.transfers.values()];
    const next = all.find(({ status }) => status === 'queued');
    const hasRoom = all.filter(({ status }) => status === 'running').length < MOST_RUNNING;
    // Starting one calls this again.
    if (next && hasRoom && !this.closing.signal.aborted) next.start();
    else this.refresh();
    this.schedule();
  }

  private refresh(): void {
    const transfers = [...this.transfers.values()].map((queued) => queued.read());
    this.state = { transfers, bytesPerSecondLimit: this.around.throttle.bytesPerSecond };
  }

  private schedule(): void {
    if (this.closing.signal.aborted) return;
    const tick = (): void => {
      this.timer = undefined;
      this.lastEmit = performance.now();
      this.refresh();
      if (this.state.transfers.some(({ status }) => status === 'running')) this.schedule();
      this.changes.emit(this.state);
    };
    this.timer ??= setTimeout(tick, Math.max(0, this.lastEmit + TICK_MS - performance.now()));
  }
}
