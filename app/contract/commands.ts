import * as z from 'zod';
import type { JobState, Output } from '../runs/model';

const run = z.object({ run: z.number() });

export const COMMANDS_CALLS = {
  /** Ends when the run has. The run keeps the pace at which the window takes its output. */
  followRun: run,
  cancelRun: run,
  /** Starts a new run, and ends when that has. */
  repeatRun: run,
};

export type CommandsResults = Record<never, never>;

export interface CommandsParts {
  /** `jobs` comes if one has changed. */
  followRun: { output: Output[]; jobs?: JobState[] };
}

export interface CommandsEvents {
  /** A `quiet` run shows itself only if it fails. */
  runStarted: { id: number; title: string; jobs: JobState[]; quiet: boolean };
}
