import type { TERMINAL_CALLS } from '../../app/contract/terminal';
import type { Handlers } from '../window/call';

export const TERMINAL_HANDLERS: Handlers<keyof typeof TERMINAL_CALLS> = {};
