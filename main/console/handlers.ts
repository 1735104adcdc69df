import type { CONSOLE_CALLS } from '../../app/contract/console';
import type { Handlers } from '../window/call';

export const CONSOLE_HANDLERS: Handlers<keyof typeof CONSOLE_CALLS> = {};
