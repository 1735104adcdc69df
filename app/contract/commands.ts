import * as z from 'zod';
import type { JobState, Output } from '../runs/model';

const run = z.object({ run: z.number() });

export const COMMANDS_CALLS = {
  /** Ends when the run has. The run keeps the pace at which the window takes its output. */
  followRun: run,
  cancelRun: run,
  /** Starts a new run, and ends when that has. A run that `isTyped` takes another `command`. */
  repeatRun: run.extend({ command: z.string().optional() }),
  commandHistory: z.object({}),
};

export interface CommandsResults {
  /** The latest first. */
  commandHistory: string[];
}

export interface CommandsParts {
  /** `jobs` comes if one has changed. */
  followRun: { output: Output[]; jobs?: JobState[] };
}

export interface CommandsEvents {
  /** A `quiet` run shows itself only if it fails. */
  runStarted: { id: number; title: string; jobs: JobState[]; quiet: boolean; isTyped: boolean };
}
