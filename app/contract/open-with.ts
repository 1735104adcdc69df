export const OPEN_WITH_CALLS = {};

export type OpenWithResults = Record<never, never>;

export type OpenWithParts = Record<never, never>;

export type OpenWithEvents = Record<never, never>;
