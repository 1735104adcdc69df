import type { Origin } from '../errors';
import type { Imports } from '../java/imports';
import type { UserRegion } from '../output/user-regions';

/** One output while it is made: what its tags have asked for, beyond text. */
export interface Sheet {
  regions: UserRegion[];
  markers: { text: string; description: string }[];
  imports?: Imports;
  /** The `java:merge` in it. */
  merge?: Origin;
  /** A tag has failed, so the text has a hole. */
  failed?: boolean;
}

export function newSheet(): Sheet {
  return { regions: [], markers: [] };
}
