export const TERMINAL_CALLS = {};

export type TerminalResults = Record<never, never>;

export type TerminalParts = Record<never, never>;

export type TerminalEvents = Record<never, never>;
