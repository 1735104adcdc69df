import type { COMMANDS_CALLS } from '../../app/contract/commands';
import type { Handlers } from '../window/call';

export const COMMANDS_HANDLERS: Handlers<keyof typeof COMMANDS_CALLS> = {};
