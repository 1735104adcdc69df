/** Time is counted in ticks, so a host that was busy or asleep blames no plug-in for that. */
const TICKS_IN_LIMIT = 20;
const TICKS_WHEN_BLOCKED = 10;
const TICKS_WHEN_IDLE = 2;

export interface Watched {
  /** The ids of the calls that it has not answered. */
  waiting(): number[];
  /** Whether it waits for the host. */
  isExcused(): boolean;
  /** Makes a call that only a blocked thread fails to answer. */
  ping(): Promise<unknown>;
  /** `why` is the end of a sentence. */
  giveUp(why: string): void;
}

/** Finds out that a plug-in will not answer. */
export class Watchdog {
  private quietTicks = new Map<number, number>();
  /** Set while its event loop is empty. */
  private idleTicks?: number;
  /** Set while a ping is out. */
  private pingTicks?: number;
  private ticks = 0;
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly limit: number,
    private readonly watched: Watched,
  ) {
    this.timer = setInterval(() => this.tick(), limit / TICKS_IN_LIMIT).unref();
  }

  sawWork(): void {
    this.quietTicks.clear();
    this.pingTicks &&= 0;
  }

  /** Whether its event loop is empty, so that only the host could set it going again. */
  setIdle(idle: boolean): void {
    this.idleTicks = idle ? 0 : undefined;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    if (this.watched.isExcused()) return;
    const waiting = this.watched.waiting();
    this.quietTicks = new Map(waiting.map((id) => [id, (this.quietTicks.get(id) ?? 0) + 1]));
    const why = this.judge();
    if (why) this.watched.giveUp(why);
    else if (waiting.length > 0 ? this.idleTicks === undefined : ++this.ticks % TICKS_IN_LIMIT === 0) this.ping();
  }

  private judge(): string | undefined {
    const seconds = (ticks: number): number => (this.limit * ticks) / TICKS_IN_LIMIT / 1000;
    if (this.quietTicks.size === 0) return undefined;
    if (this.idleTicks !== undefined && ++this.idleTicks > TICKS_WHEN_IDLE) {
      return 'it waits for a promise that nothing will settle';
    }
    if (this.pingTicks !== undefined && ++this.pingTicks >= TICKS_WHEN_BLOCKED) {
      return `it blocked its thread for ${seconds(TICKS_WHEN_BLOCKED)} s`;
    }
    const isSilent = [...this.quietTicks.values()].some((ticks) => ticks > TICKS_IN_LIMIT);
    return isSilent ? `it showed no sign of work for ${seconds(TICKS_IN_LIMIT)} s` : undefined;
  }

  private ping(): void {
    if (this.pingTicks !== undefined) return;
    const over = (): void => {
      this.pingTicks = undefined;
    };
    this.pingTicks = 0;
    this.watched.ping().then(over, over);
  }
}
