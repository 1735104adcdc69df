import * as z from 'zod';
import type { Place } from '../transfers/model';

/** A host's file that a program on this machine has a private copy of. */
export interface OpenCopy {
  id: string;
  place: Place;
  /** The copy, as the local connection names it. */
  localPath: string;
  /** `recovered` is from an earlier run. Like `conflict`, it waits for the user. */
  status: 'watching' | 'uploading' | 'failed' | 'conflict' | 'recovered';
  problem?: string;
  uploadedAt?: number;
}

export const OPEN_WITH_CALLS = {
  /** Sends the list now and at each change, until it is cancelled. */
  followCopies: z.object({}),
  changeCopy: z.object({ copy: z.string(), change: z.enum(['upload', 'overwrite', 'keep', 'stop']) }),
};

export interface OpenWithParts {
  followCopies: OpenCopy[];
}
