import { create } from 'zustand';
import type { ByteRange, FileChange, LineStart, OpenedView } from '../../app/contract/viewer';
import { type ErrorData, hasCode, messageOf, toErrorData } from '../../app/errors';
import { counted } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import { call } from '../host/client';
import { Blocks } from './blocks';
import type { Destination } from './destination';
import type { ViewerMode, ViewerRequest } from './request';
import { numberRows, type Row } from './rows';
import { readSlice } from './slice';

/** Rows that a selection may keep from being dropped. */
const MOST_KEPT_ROWS = 5000;

export interface Jump {
  offset: number;
  align: 'top' | 'middle' | 'end';
}

export interface Query {
  text: string;
  matchCase: boolean;
  asBytes: boolean;
}

export interface ViewerState {
  phase: 'waiting' | 'opening' | 'open' | 'failed';
  error?: ErrorData;
  view?: string;
  asRoot: boolean;
  size: number;
  encoding: string;
  wraps: boolean;
  follows: boolean;
  /** Only those near the screen. Missing until the first are read. */
  rows?: Row[];
  /** The view scrolls there whenever it is a new object. */
  jump?: Jump;
  /** What is on the screen. */
  shown: ByteRange;
  /** The match, or the place that was gone to. */
  marked?: ByteRange;
  scan?: { title: string; fraction: number };
  note?: { text: string; severity: 'quiet' | 'warning' | 'error' };
  /** Why following waits. */
  outage?: string;
}

/** One tab's file, and the place in it. */
export class ViewerModel {
  readonly use = create<ViewerState>(() => ({
    phase: 'waiting',
    asRoot: false,
    size: 0,
    encoding: 'utf-8',
    wraps: true,
    follows: false,
    shown: { start: 0, end: 0 },
  }));
  readonly set = this.use.setState;
  /** Kept up by the view. */
  screen = { rows: 50, isAtEnd: false, hasSelection: false };
  private blocks?: Blocks;
  private counted?: LineStart;
  private wanted?: { offset: number; jump?: Jump };
  private isLoading = false;
  private readonly running = new Map<'open' | 'follow' | 'scan', AbortController>();

  constructor(
    readonly place: Place,
    readonly mode: ViewerMode,
  ) {}

  get state(): ViewerState {
    return this.use.getState();
  }

  open({ line, offset, follow, asRoot = this.state.asRoot }: Omit<ViewerRequest, 'mode'> = {}): void {
    const { follows, shown, view: earlier } = this.state;
    this.close();
    this.set({ phase: 'opening', asRoot, follows: false, rows: undefined, marked: undefined, note: undefined });
    const onPart = (opened: OpenedView): void => {
      const { view, size, encoding = 'utf-8' } = opened;
      this.blocks = new Blocks(opened);
      this.set({ phase: 'open', view, size, ...(!earlier && { encoding }) });
      if (this.mode === 'image') return;
      if (follow ?? (follows && line === undefined)) this.follow(true);
      else this.show({ offset: offset ?? shown.start, align: 'top' });
      if (line !== undefined) void this.goTo({ line });
    };
    const signal = this.start('open');
    call('openView', { ...this.place, asRoot }, { signal, onPart }).catch((error: unknown) => {
      if (signal.aborted) return;
      this.set(
        hasCode(error, 'cancelled')
          ? { phase: 'waiting', asRoot: false }
          : { phase: 'failed', error: toErrorData(error) },
      );
    });
  }

  close(): void {
    for (const controller of this.running.values()) controller.abort();
    this.blocks = undefined;
    this.counted = undefined;
    this.wanted = undefined;
    this.set({ phase: 'waiting', scan: undefined, outage: undefined });
  }

  show(jump: Jump): void {
    this.screen.isAtEnd = jump.align === 'end';
    this.want(jump.offset, jump);
  }

  showEnd(): void {
    this.show({ offset: this.state.size, align: 'end' });
  }

  /** Reads the rows around `offset`. Of the wishes that come in meanwhile, only the last is served. */
  want(offset: number, jump?: Jump): void {
    if (jump || !this.wanted?.jump) this.wanted = { offset, jump };
    if (!this.isLoading) void this.load();
  }

  setFormat(format: Partial<Pick<ViewerState, 'encoding' | 'wraps'>>): void {
    if (format.encoding) this.counted = undefined;
    this.set({ ...format, ...(format.encoding && { rows: undefined }) });
    this.show({ offset: this.state.shown.start, align: 'top' });
  }

  follow(follows: boolean): void {
    const signal = this.start('follow');
    this.set({ follows, outage: undefined });
    if (!follows || !this.blocks) return;
    this.showEnd();
    call('followView', { view: this.blocks.view }, { signal, onPart: (change) => this.take(change) }).catch(
      (error: unknown) => signal.aborted || this.fail(error, { follows: false }),
    );
  }

  async goTo(destination: Destination): Promise<void> {
    const { encoding, size } = this.state;
    if ('offset' in destination) {
      const { offset } = destination;
      this.set({ note: undefined, marked: this.mode === 'hex' ? { start: offset, end: offset + 1 } : undefined });
      return offset >= size ? this.showEnd() : this.show({ offset, align: 'top' });
    }
    await this.scan('Counting lines', 0, size, async (view, options) => {
      const { line, offset } = await call('findLineInView', { view, line: destination.line, encoding }, options);
      this.counted = { line, offset };
      this.set({ marked: { start: offset, end: offset } });
      if (line < destination.line) this.say(`The file has only ${counted(line, 'line')}.`, 'quiet');
      this.show({ offset, align: 'middle' });
    });
  }

  /** Goes on from the last match if that is in sight, and else from the edge of the screen. */
  async find({ text, matchCase, asBytes }: Query, backwards: boolean): Promise<void> {
    const { marked, shown, size, encoding } = this.state;
    const { jump } = this.wanted ?? {};
    const isInSight =
      marked && (jump?.offset === marked.start || (marked.end >= shown.start && marked.start < shown.end));
    const step = backwards || marked?.start === marked?.end ? 0 : 1;
    const from = isInSight ? marked.start + step : backwards ? shown.end : shown.start;
    await this.scan('Searching', from, backwards ? 0 : size, async (view, options) => {
      const query = { view, from, backwards, text, matchCase, encoding: asBytes ? undefined : encoding };
      const match = await call('findInView', query, options);
      if (!match) return this.say(`No match from here to the ${backwards ? 'start' : 'end'} of the file.`, 'warning');
      this.set({ marked: match });
      this.show({ offset: match.start, align: 'middle' });
    });
  }

  stopScan(): void {
    this.running.get('scan')?.abort();
    this.set({ scan: undefined });
  }

  say(text: string, severity: 'quiet' | 'warning' | 'error'): void {
    this.set({ note: { text, severity } });
  }

  private fail(error: unknown, changes?: Partial<ViewerState>): void {
    this.set({ ...changes, note: { text: messageOf(error), severity: 'error' } });
  }

  private start(name: 'open' | 'follow' | 'scan'): AbortSignal {
    const controller = new AbortController();
    this.running.get(name)?.abort();
    this.running.set(name, controller);
    return controller.signal;
  }

  private async scan(
    title: string,
    from: number,
    to: number,
    work: (view: string, options: { signal: AbortSignal; onPart(offset: number): void }) => Promise<void>,
  ): Promise<void> {
    if (!this.blocks) return;
    const signal = this.start('scan');
    const onPart = (offset: number): void =>
      this.set({ scan: { title, fraction: (offset - from) / (to - from || 1) } });
    this.set({ note: undefined, scan: { title, fraction: 0 } });
    await work(this.blocks.view, { signal, onPart }).catch((error: unknown) => signal.aborted || this.fail(error));
    if (!signal.aborted) this.set({ scan: undefined });
  }

  private take(change: FileChange): void {
    if (change.kind === 'waiting') {
      this.set({ outage: change.reason });
      return;
    }
    const { kind, size } = change;
    if (kind === 'grown' && size === this.state.size && !this.state.outage) return;
    this.blocks?.forgetFrom(kind === 'grown' ? this.state.size : 0);
    this.set({ size, outage: undefined });
    if (kind !== 'grown') {
      this.stopScan();
      this.counted = undefined;
      this.set({ marked: undefined, rows: undefined });
      this.say(`The file was ${kind} at ${new Date().toLocaleTimeString()}.`, 'warning');
    }
    if (kind !== 'grown' || this.screen.isAtEnd) this.showEnd();
    else this.want(this.state.shown.start);
  }

  private async load(): Promise<void> {
    this.isLoading = true;
    for (let { wanted, blocks } = this; wanted && blocks; { wanted, blocks } = this) {
      const { size, encoding, wraps, rows: old = [] } = this.state;
      const [first, last] = [old[0], old.at(-1)];
      const keeps = !wanted.jump && this.screen.hasSelection && old.length < MOST_KEPT_ROWS;
      try {
        const rows = await readSlice(blocks.read.bind(blocks), {
          size,
          wraps,
          encoding: this.mode === 'hex' ? undefined : encoding,
          offset: wanted.offset,
          margin: 3 * this.screen.rows + 20,
          kept: keeps && first && last ? { start: first.start, end: last.end } : undefined,
        });
        const known = (this.state.rows ?? []).flatMap(({ start, line }) => (line ? [{ offset: start, line }] : []));
        numberRows(rows, this.counted ? [this.counted, ...known] : known);
        // Rows that a truncation or a reload has overtaken must not show.
        const isCurrent = blocks === this.blocks && (this.wanted === wanted || this.state.rows !== undefined);
        if (isCurrent) this.set({ rows, ...(wanted.jump && { jump: wanted.jump }) });
      } catch (error) {
        if (blocks === this.blocks && !(this.state.follows && hasCode(error, 'disconnected'))) this.fail(error);
      }
      if (this.wanted === wanted) this.wanted = undefined;
    }
    this.isLoading = false;
  }
}
