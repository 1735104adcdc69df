import * as z from 'zod';
import type { FilePlace, SearchProblem } from '../search/model';
import { SEARCH_CALLS } from './search';

export const openedFileSchema = z.object({ connection: z.string(), path: z.string() });

export const GO_TO_FILE_CALLS = {
  listFiles: SEARCH_CALLS.search.pick({ scope: true }),
  recentFiles: z.object({}),
  noteOpenedFile: openedFileSchema,
};

export interface GoToFileResults {
  /** The last one opened comes first. */
  recentFiles: FilePlace[];
}

export interface GoToFileParts {
  listFiles: { connection: string; paths: string[]; problems: SearchProblem[] };
}
