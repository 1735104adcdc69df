export const BUILDS_CALLS = {};

export type BuildsResults = Record<never, never>;

export type BuildsParts = Record<never, never>;

export type BuildsEvents = Record<never, never>;
