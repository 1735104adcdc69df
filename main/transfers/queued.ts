import type { Ui } from '../../app/api/types/ui';
import { hasCode, messageOf, YonderError } from '../../app/errors';
import type { Transfer, TransferRequest } from '../../app/transfers/model';
import { newTransfer, Speedometer } from '../../app/transfers/summary';
import { ignore } from '../connectors/files/refusal';
import type { Turns } from './questions';
import type { Reach } from './reach';
import { TransferFolder } from './stored';
import type { Tally } from './tally';
import type { Throttle } from './throttle';

const CLEAN_UP_MS = 15_000;
const SAVE_MS = 2000;

type Status = Transfer['status'];

/** What the transfers of one queue share. */
export interface Surroundings {
  reach: Reach;
  ui(): Ui;
  turns: Turns;
  throttle: Throttle;
  closing: AbortSignal;
  changed(): void;
}

/** One transfer of the queue, with its folder. */
export class Queued {
  /** Never rejects. Each step of its life waits for the one before. */
  work: Promise<void> = Promise.resolve();
  private running?: AbortController;
  private live?: { tally: Tally; speed: Speedometer };
  private lastSave = 0;

  constructor(
    private shown: Transfer,
    private readonly path: string,
    private folder: TransferFolder | undefined,
    private readonly around: Surroundings,
    /** Of a restored transfer, it is read when it is needed. */
    private request?: TransferRequest,
  ) {}

  get status(): Status {
    return this.shown.status;
  }

  /** Takes a new reading. The object stays the same while nothing changes. */
  read(): Transfer {
    if (!this.live) return this.shown;
    const { tally, speed } = this.live;
    const { counts } = tally;
    const left = counts.counting ? undefined : counts.bytesTotal - counts.bytesDone;
    this.shown = { ...this.shown, ...counts, ...speed.read(performance.now(), tally.bytesCarried, left) };
    if (Date.now() - this.lastSave > SAVE_MS) void this.save();
    return this.shown;
  }

  /** Also keeps the request, if the folder is new. */
  async store(): Promise<TransferFolder> {
    if (this.folder && (await this.folder.isHeld())) return this.folder;
    const folder = this.folder ? undefined : await TransferFolder.take(this.path);
    this.folder = folder;
    if (!folder) throw new YonderError('conflict', 'Another window of Yonder has taken over this transfer.');
    await folder.save('request', { request: this.request });
    await this.save();
    return folder;
  }

  enqueue(): void {
    if (this.status === 'cancelled' && this.request) this.shown = newTransfer(this.shown.id, this.request);
    this.set('queued', { problems: [], problemCount: 0 });
  }

  start(): void {
    const running = new AbortController();
    this.running = running;
    this.set('running');
    this.next(() => this.run(running.signal));
  }

  pause(): void {
    this.running?.abort();
    this.set('paused');
    this.next(() => this.save());
  }

  cancel(): void {
    this.running?.abort();
    this.set('cancelled');
    this.next(() => this.cleanUp(true));
  }

  /** For one that is over, and leaves the list. */
  forget(): void {
    this.next(async () => {
      await this.cleanUp(true);
      await this.dropFolder();
    });
  }

  async close(): Promise<void> {
    await this.work;
    await this.folder?.release().catch(ignore);
  }

  private next(step: () => Promise<void>): void {
    this.work = this.work.then(step).catch(ignore);
  }

  private async run(signal: AbortSignal): Promise<void> {
    const { reach, ui, turns, throttle } = this.around;
    try {
      const { runJob } = await import('./engine');
      const { journalFile } = await this.store();
      await runJob({
        ...{ reach, ui, turns, throttle, signal, journalFile },
        request: await this.loadRequest(),
        reconnects: Number.POSITIVE_INFINITY,
        onRun: (tally) => {
          if (signal.aborted) return;
          this.set('running');
          this.live = { tally, speed: new Speedometer() };
        },
        onWaiting: () => signal.aborted || this.set('waiting'),
      });
      if (signal.aborted) return;
      const hasFailed = this.read().problemCount > 0;
      if (!hasFailed) await this.dropFolder();
      this.set(hasFailed ? 'failed' : 'done', { counting: false });
    } catch (error) {
      if (signal.aborted) return;
      const isCancelled = hasCode(error, 'cancelled');
      // A host that cannot be reached keeps its partial files for a retry.
      if (!hasCode(error, 'disconnected', 'unreachable', 'timeout', 'offline', 'login-failed'))
        await this.cleanUp(isCancelled);
      if (signal.aborted) return;
      this.set(isCancelled ? 'cancelled' : 'failed', { counting: false });
      if (!isCancelled) this.report(messageOf(error));
    }
    await this.save();
  }

  private async loadRequest(): Promise<TransferRequest> {
    this.request ??= (await this.folder?.load('request'))?.request as TransferRequest | undefined;
    if (!this.request?.kind) throw new YonderError('invalid', `The saved transfer in ${this.path} is damaged.`);
    return this.request;
  }

  /** If the partial files cannot be removed now, the folder stays, as it knows where they are. */
  private async cleanUp(isOver: boolean): Promise<void> {
    if (!this.folder || !(await this.folder.isHeld())) return;
    const { reach, ui, closing } = this.around;
    const giveUp = new AbortController();
    const timer = setTimeout(() => giveUp.abort(), CLEAN_UP_MS);
    const hurry = (): unknown => setTimeout(() => giveUp.abort(), SAVE_MS).unref();
    if (closing.aborted) hurry();
    else closing.addEventListener('abort', hurry);
    try {
      const { removeParts } = await import('./engine');
      await this.loadRequest().catch(ignore);
      await removeParts({ reach, ui, signal: giveUp.signal, journalFile: this.folder.journalFile });
      if (isOver) await this.dropFolder();
    } catch (error) {
      const reason = giveUp.signal.aborted ? 'The host did not answer.' : messageOf(error);
      this.report(`Partial files named .yonder-*.part may be left in the target. ${reason}`);
      await this.save();
    } finally {
      clearTimeout(timer);
      closing.removeEventListener('abort', hurry);
    }
  }

  private async dropFolder(): Promise<void> {
    const { folder } = this;
    this.folder = undefined;
    if (await folder?.isHeld()) await folder?.remove().catch(ignore);
  }

  private report(problem: string): void {
    const { problems, problemCount } = this.read();
    this.set(this.status, { problems: [problem, ...problems].slice(0, 100), problemCount: problemCount + 1 });
  }

  private set(status: Status, more?: Partial<Transfer>): void {
    this.shown = { ...this.read(), status, bytesPerSecond: 0, secondsLeft: undefined, ...more };
    this.live = undefined;
    this.around.changed();
  }

  private async save(): Promise<void> {
    this.lastSave = Date.now();
    await this.folder?.save('progress', { transfer: this.shown }).catch(ignore);
  }
}
