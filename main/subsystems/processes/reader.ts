import { YonderError } from '../../../app/errors';
import type { Process, Snapshot } from './model';
import type { RunScript } from './script';
import { parseSnapshot, snapshotScript } from './snapshot';

/** Over less than this, one tick of the clock would show as a heavy load. */
const SHORTEST_SPAN_S = 0.9;

const identityOf = ({ pid, stamp }: Process): string => `${pid} ${stamp}`;

/** Turns the CPU time of processes into their use since an earlier look, or else since they started. */
export class CpuMeter {
  private looks: { uptime: number; used: Map<string, number> }[] = [];

  measure({ processes, uptime }: Snapshot): void {
    if (uptime === undefined) return;
    const base = this.looks.find((look) => uptime - look.uptime >= SHORTEST_SPAN_S);
    for (const process of processes) {
      const before = base?.used.get(identityOf(process));
      const span = base && before !== undefined ? uptime - base.uptime : (process.age ?? 0);
      const used = Math.max(0, (process.cpuSeconds ?? 0) - (before ?? 0));
      process.cpu = Math.round((1000 * used) / Math.max(span, SHORTEST_SPAN_S)) / 10;
    }
    const [latest] = this.looks;
    // After a restart of the host, the uptime is less.
    if (latest && Math.abs(uptime - latest.uptime) < SHORTEST_SPAN_S) return;
    const used = new Map(processes.map((process) => [identityOf(process), process.cpuSeconds ?? 0]));
    this.looks = [{ uptime, used }, ...this.looks.slice(0, 1)];
  }
}

/** Reads the processes of one host. */
export class ProcessReader {
  private readonly meter = new CpuMeter();
  private readonly userNames = new Map<number, string>();
  private readonly reading = new WeakMap<AbortSignal, Promise<Snapshot>>();

  constructor(
    private readonly run: RunScript,
    private readonly script = snapshotScript(),
  ) {}

  /** The strings of one filter come with one signal, and share one look. */
  read(signal: AbortSignal): Promise<Snapshot> {
    const reading = this.reading.get(signal) ?? this.look(signal).finally(() => this.reading.delete(signal));
    this.reading.set(signal, reading);
    return reading;
  }

  private async look(signal: AbortSignal): Promise<Snapshot> {
    const snapshot = parseSnapshot(await this.run(this.script, signal));
    const { processes, me } = snapshot;
    if (processes.length === 0) {
      const message = 'The host shows no processes. It needs /proc with grep, tr and cut, or else ps and sed.';
      throw new YonderError('unsupported', message);
    }
    this.meter.measure(snapshot);
    if (me.uid !== undefined && me.user) this.userNames.set(me.uid, me.user);
    await this.learnUsers(processes, signal);
    for (const process of processes) if (process.uid !== undefined) process.user = this.userNames.get(process.uid);
    return snapshot;
  }

  private async learnUsers(processes: Process[], signal: AbortSignal): Promise<void> {
    const unknown = new Set(processes.flatMap(({ uid }) => (uid === undefined || this.userNames.has(uid) ? [] : uid)));
    if (unknown.size === 0) return;
    const script = `for uid in ${[...unknown].join(' ')}; do
  getent passwd $uid || id -P $uid || grep "^[^:]*:[^:]*:$uid:" /etc/passwd
done 2>/dev/null`;
    const entries = (await this.run(script, signal)).map((line) => line.split(':'));
    for (const uid of unknown) this.userNames.set(uid, entries.find(([, , id]) => id === `${uid}`)?.[0] ?? `${uid}`);
  }
}
