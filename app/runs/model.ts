import type { ErrorData } from '../errors';

/** `step` heads a step's output, and `note` is a line of Yonder's own. */
export type Stream = 'stdout' | 'stderr' | 'step' | 'note';

/** A step that is known before the job starts. */
export interface Stage {
  title: string;
  state: 'waiting' | 'running' | 'done' | 'failed' | 'cancelled';
}

/** One part of a run, with an output of its own. Most runs have one for each host. */
export interface JobState {
  connection: string;
  label: string;
  phase: 'connecting' | 'running' | 'stopping' | 'exited' | 'failed' | 'cancelled';
  /** The title of the step that runs. */
  step?: string;
  stages?: Stage[];
  status?: number;
  /** Why it failed, or why a cancelled one may still run. */
  error?: ErrorData;
  /** Once it has ended: equal for equal outputs. */
  digest?: string;
  isSilent?: boolean;
  milliseconds?: number;
}

export interface Output {
  job: number;
  stream: Stream;
  text: string;
  /** Of a `step`: what runs, and where. */
  command?: string;
  folder?: string;
}

export function hasEnded({ phase }: JobState): boolean {
  return phase === 'exited' || phase === 'failed' || phase === 'cancelled';
}

export function hasSucceeded({ phase, status }: JobState): boolean {
  return phase === 'exited' && status === 0;
}

export function outcomeOf({ phase, status, step }: JobState): string {
  return phase === 'exited' ? `exit status ${status}` : phase === 'running' && step ? step : phase;
}

/** The indexes of the jobs, with those together that ended alike and printed the same. */
export function foldJobs(jobs: readonly JobState[]): number[][] {
  const groups = new Map<string, number[]>();
  jobs.forEach((job, index) => {
    const key = hasEnded(job) ? JSON.stringify([job.phase, job.status, job.digest, job.error]) : String(index);
    groups.set(key, [...(groups.get(key) ?? []), index]);
  });
  return [...groups.values()];
}
