import * as z from 'zod';
import type { TextFile } from '../editor/model';
import type { Place } from '../transfers/model';

/** Past either limit, files are compared by their bytes and not shown. */
export const LARGEST_SHOWN = 8 * 1024 * 1024;
export const MOST_LINES_SHOWN = 100_000;

export const COMPARE_CALLS = {
  readForCompare: z.object({ places: z.array(z.object({ connection: z.string(), path: z.string().min(1) })).max(2) }),
};

export interface ComparedFile {
  size: number;
  content: TextFile | 'binary' | 'too-large';
}

export interface ComparedFiles {
  files: ComparedFile[];
  /** Of two files that are not identical: the offset of the first byte that differs. */
  firstDifference?: number;
}

export interface CompareResults {
  readForCompare: ComparedFiles;
}

export interface CompareEvents {
  compare: { left: Place; right: Place };
}
