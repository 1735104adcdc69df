import { onAbort } from '../../app/abort';
import type { CommandsParts } from '../../app/contract/commands';
import { YonderError } from '../../app/errors';
import { KEPT_RUNS } from '../../app/runs/limits';
import type { Output } from '../../app/runs/model';
import type { WindowClient } from '../window/window-client';
import type { RunHandle, RunView } from './view';

/** Past so many characters that the window has not taken, the commands wait. */
const MOST_PENDING = 64 * 1024;

const shown = new WeakMap<WindowClient, Map<number, WindowView>>();
let lastId = 0;

class WindowView implements RunView {
  isOver = false;
  private pending: Output[] = [];
  private size = 0;
  private hasChanged = false;
  private isAbandoned = false;
  private wake?: () => void;
  private held: (() => void)[] = [];

  constructor(readonly run: RunHandle) {}

  changed(): void {
    this.hasChanged = true;
    this.wake?.();
  }

  async write(output: Output): Promise<void> {
    if (this.isAbandoned) return;
    this.pending.push(output);
    this.size += output.text.length;
    this.wake?.();
    if (this.size > MOST_PENDING) await new Promise<void>((resume) => this.held.push(resume));
  }

  end(): void {
    this.isOver = true;
    this.changed();
  }

  async follow(send: (part: CommandsParts['followRun']) => Promise<void>, signal: AbortSignal): Promise<void> {
    onAbort(signal, () => {
      this.isAbandoned = true;
      this.take();
      this.run.cancel();
    });
    for (;;) {
      if (this.hasChanged || this.pending.length > 0) await send(this.take());
      else if (this.isOver) return;
      else await new Promise<void>((wake) => (this.wake = wake));
    }
  }

  private take(): CommandsParts['followRun'] {
    const part = { output: this.pending, jobs: this.hasChanged ? [...this.run.jobs] : undefined };
    [this.pending, this.size, this.hasChanged] = [[], 0, false];
    for (const resume of this.held.splice(0)) resume();
    return part;
  }
}

export function showInWindow(client: WindowClient, run: RunHandle): RunView {
  const views = shown.get(client) ?? new Map<number, WindowView>();
  const view = new WindowView(run);
  shown.set(client, views.set(++lastId, view));
  // The window keeps fewer, but the user may have removed later ones.
  for (const [id, { isOver }] of views) if (isOver && views.size > 20 * KEPT_RUNS) views.delete(id);
  const { title, jobs, quiet, isTyped } = run;
  client.tell('runStarted', { id: lastId, title, jobs: [...jobs], quiet, isTyped });
  return view;
}

export function shownRun(client: WindowClient, id: number): WindowView {
  const view = shown.get(client)?.get(id);
  if (!view) throw new YonderError('not-found', 'That run is too old to be run again.');
  return view;
}
