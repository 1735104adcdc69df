export const COMMANDS_CALLS = {};

export type CommandsResults = Record<never, never>;

export type CommandsParts = Record<never, never>;

export type CommandsEvents = Record<never, never>;
