export const TERMINAL_PANEL = 'terminal';
export const FOLLOW_TERMINAL = 'yonder.followTerminal';
