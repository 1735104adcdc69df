export const COMPARE_CALLS = {};

export type CompareResults = Record<never, never>;

export type CompareParts = Record<never, never>;

export type CompareEvents = Record<never, never>;
