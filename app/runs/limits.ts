/** Of those that have ended. */
export const KEPT_RUNS = 20;
/** A longer line is broken. */
export const LONGEST_LINE = 4000;
