export const CONSOLE_CALLS = {};

export type ConsoleResults = Record<never, never>;

export type ConsoleParts = Record<never, never>;

export type ConsoleEvents = Record<never, never>;
