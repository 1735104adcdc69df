/** Of those that have ended. */
export const KEPT_RUNS = 20;
/** A longer line is broken. */
export const LONGEST_LINE = 4000;
/** What the window keeps of one run. Its jobs share this, but each gets at least a 25th. */
export const KEPT_LINES = 50_000;
export const KEPT_CHARACTERS = 4_000_000;
