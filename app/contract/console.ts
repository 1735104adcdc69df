import * as z from 'zod';
import type { LinkedText, ProblemSet } from '../console/model';

export const CONSOLE_CALLS = {
  /** Sends what there is, then each change, until it is cancelled. */
  watchOutput: z.object({}),
  clearProblems: z.object({}),
  /** The file that output names, in the first of `folders` that has it. With `deep`, also anywhere under them. */
  locateFile: z.object({
    connection: z.string(),
    folders: z.array(z.string()).min(1),
    path: z.string(),
    deep: z.boolean().optional(),
  }),
};

export interface ConsoleResults {
  locateFile: string;
}

export interface ConsoleParts {
  watchOutput: { problems: ProblemSet[]; lines: LinkedText[] };
}
