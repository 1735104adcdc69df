export const VIEWER_CALLS = {};

export type ViewerResults = Record<never, never>;

export type ViewerParts = Record<never, never>;

export type ViewerEvents = Record<never, never>;
