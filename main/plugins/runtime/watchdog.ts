/** Time is counted in ticks, so a host that was busy or asleep blames no plug-in for that. */
const TICKS_IN_LIMIT = 20;
const TICKS_WHEN_IDLE = 2;

export interface Watched {
  /** The ids of the calls that it has not answered. */
  waiting(): number[];
  /** Whether it waits for the host. */
  isExcused(): boolean;
  /** Makes a call that only a blocked thread fails to answer. */
  ping(): void;
  giveUp(cause: 'idle' | 'silent'): void;
}

/** Finds out that a plug-in will not answer. */
export class Watchdog {
  private quietTicks = new Map<number, number>();
  private idleTicks?: number;
  private ticks = 0;
  private readonly timer: NodeJS.Timeout;

  constructor(
    limit: number,
    private readonly watched: Watched,
  ) {
    this.timer = setInterval(() => this.tick(), limit / TICKS_IN_LIMIT).unref();
  }

  sawWork(): void {
    this.quietTicks.clear();
  }

  /** Whether its event loop is empty, so that only the host could set it going again. */
  setIdle(idle: boolean): void {
    this.idleTicks = idle ? 0 : undefined;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    const { watched } = this;
    const waiting = watched.isExcused() ? [] : watched.waiting();
    this.quietTicks = new Map(waiting.map((id) => [id, (this.quietTicks.get(id) ?? 0) + 1]));
    if (waiting.length === 0) {
      if (++this.ticks % TICKS_IN_LIMIT === 0 && !watched.isExcused()) watched.ping();
    } else if (this.idleTicks !== undefined && ++this.idleTicks > TICKS_WHEN_IDLE) watched.giveUp('idle');
    else if ([...this.quietTicks.values()].some((ticks) => ticks > TICKS_IN_LIMIT)) watched.giveUp('silent');
  }
}
