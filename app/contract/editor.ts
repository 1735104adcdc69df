export const EDITOR_CALLS = {};

export type EditorResults = Record<never, never>;

export type EditorParts = Record<never, never>;

export type EditorEvents = Record<never, never>;
