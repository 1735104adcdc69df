export const SEARCH_CALLS = {};

export type SearchResults = Record<never, never>;

export type SearchParts = Record<never, never>;

export type SearchEvents = Record<never, never>;
