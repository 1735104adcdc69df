import type { USER_ACTIONS_CALLS } from '../../app/contract/user-actions';
import type { Handlers } from '../window/call';

export const USER_ACTIONS_HANDLERS: Handlers<keyof typeof USER_ACTIONS_CALLS> = {};
