import { create } from 'zustand';
import type { CommandsEvents, CommandsParts } from '../../app/contract/commands';
import { toErrorData } from '../../app/errors';
import { KEPT_CHARACTERS, KEPT_LINES, KEPT_RUNS } from '../../app/runs/limits';
import { hasEnded, hasSucceeded, type JobState } from '../../app/runs/model';
import { Transcript } from '../../app/runs/transcript';
import { call } from '../host/client';
import { showPanel } from '../panel/store';
import { noteShownRun } from '../status/store';

export const COMMANDS_PANEL = 'commands';
const REDRAW_MS = 40;

/** Its `transcripts`, one for each job, grow in place. The run is replaced when they are to be drawn again. */
export type Run = CommandsEvents['runStarted'] & { transcripts: Transcript[]; chosenJob?: number };

/** The latest run comes first. */
export const useRuns = create<{ runs: Run[]; shown?: number }>(() => ({ runs: [] }));

export function changeRun(id: number, change: Partial<Run>): void {
  useRuns.setState(({ runs }) => ({ runs: runs.map((run) => (run.id === id ? { ...run, ...change } : run)) }));
}

export function removeRun(id: number): void {
  useRuns.setState(({ runs }) => ({ runs: runs.filter((run) => run.id !== id) }));
}

function reveal(id: number): void {
  useRuns.setState({ shown: id });
  showPanel(COMMANDS_PANEL);
}

export function followRun(started: CommandsEvents['runStarted']): void {
  const { id, quiet } = started;
  const share = Math.min(started.jobs.length, 25);
  const transcripts = started.jobs.map(() => new Transcript(KEPT_LINES / share, KEPT_CHARACTERS / share));
  let { jobs } = started;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const redraw = (): void => {
    clearTimeout(timer);
    timer = undefined;
    changeRun(id, { jobs });
  };
  const onPart = (part: CommandsParts['followRun']): void => {
    for (const output of part.output) transcripts[output.job]?.add(output);
    jobs = part.jobs ?? jobs;
    timer ??= setTimeout(redraw, REDRAW_MS);
  };
  useRuns.setState(({ runs }) => ({
    runs: [{ ...started, transcripts }, ...runs].filter((run, at) => at < KEPT_RUNS || !run.jobs.every(hasEnded)),
  }));
  if (!quiet) {
    reveal(id);
    noteShownRun();
  }
  void call('followRun', { run: id }, { onPart })
    .catch((cause: unknown) => {
      jobs = jobs.map<JobState>((job) =>
        hasEnded(job) ? job : { ...job, phase: 'failed', error: toErrorData(cause) },
      );
    })
    .then(() => {
      redraw();
      if (quiet && !jobs.every(hasSucceeded)) reveal(id);
    });
}
