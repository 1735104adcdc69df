export const GO_TO_FILE_CALLS = {};

export type GoToFileResults = Record<never, never>;

export type GoToFileParts = Record<never, never>;

export type GoToFileEvents = Record<never, never>;
