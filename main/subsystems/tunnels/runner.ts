import { abortable, delay } from '../../../app/abort';
import { messageOf } from '../../../app/errors';
import type { Endpoint } from '../../connectors/ssh/config/addresses';
import type { SshService } from '../../connectors/ssh/ssh-service';
import { forward } from './forwarder';
import type { Tunnel } from './tunnel';

const RETRY_MS = { first: 1000, longest: 30_000 };

export interface Status {
  /** `waiting` is a tunnel that ran when the link was lost, and is not back yet. */
  state: 'stopped' | 'starting' | 'running' | 'waiting' | 'failed';
  /** Where it listens while it runs. */
  endpoint?: Endpoint;
  /** Why it does not run, or why its last connection was not passed on. */
  problem?: string;
}

interface Run {
  tunnel: Tunnel;
  status: Status;
  ending: AbortController;
}

/** Runs the tunnels of one connection. They come back after a lost link, and stop with a disconnect. */
export class Runner {
  onChange: (id: string) => void = () => {};
  private readonly runs = new Map<string, Run>();

  constructor(private readonly service: SshService) {
    service.watchLink((event) => {
      for (const { tunnel, status } of [...this.runs.values()]) {
        if (event === 'disconnected') this.stop(tunnel.id);
        else if (status.state === 'failed') continue;
        else if (event === 'lost') this.replace(tunnel, { state: 'waiting' });
        else void this.resume(tunnel);
      }
    });
  }

  /** Those that have been started and not stopped, as they were started. */
  get active(): Tunnel[] {
    return [...this.runs.values()].filter(({ status }) => status.state !== 'failed').map(({ tunnel }) => tunnel);
  }

  statusOf(id: string): Status {
    return this.runs.get(id)?.status ?? { state: 'stopped' };
  }

  /** Starts it again if it runs. */
  async start(tunnel: Tunnel, signal: AbortSignal): Promise<void> {
    const run = this.replace(tunnel, { state: 'starting' });
    try {
      await abortable(this.listen(run), signal);
    } catch (error) {
      if (signal.aborted) this.stop(tunnel.id);
      else this.update(run, { state: 'failed', problem: messageOf(error) });
      throw error;
    }
  }

  stop(id: string): void {
    this.runs.get(id)?.ending.abort();
    if (this.runs.delete(id)) this.onChange(id);
  }

  private replace(tunnel: Tunnel, status: Status): Run {
    const run = { tunnel, status, ending: new AbortController() };
    this.runs.get(tunnel.id)?.ending.abort();
    this.runs.set(tunnel.id, run);
    this.onChange(tunnel.id);
    return run;
  }

  private update(run: Run, status: Status): void {
    if (run.ending.signal.aborted || JSON.stringify(status) === JSON.stringify(run.status)) return;
    run.status = status;
    this.onChange(run.tunnel.id);
  }

  private async listen(run: Run): Promise<void> {
    const onOutcome = (problem?: string): void => this.update(run, { ...run.status, problem });
    const endpoint = await forward(run.tunnel, this.service, run.ending.signal, onOutcome);
    this.update(run, { state: 'running', endpoint });
  }

  /** The host holds on to a remote port until it too has noticed that the old link is dead. */
  private async resume(tunnel: Tunnel): Promise<void> {
    const run = this.replace(tunnel, { state: 'waiting' });
    const { signal } = run.ending;
    for (let pause = RETRY_MS.first; !signal.aborted; pause = Math.min(pause * 2, RETRY_MS.longest)) {
      try {
        return await this.listen(run);
      } catch (error) {
        this.update(run, { state: 'waiting', problem: messageOf(error) });
        await delay(pause, signal).catch(() => {});
      }
    }
  }
}
