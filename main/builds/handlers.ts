import type { BUILDS_CALLS } from '../../app/contract/builds';
import type { Handlers } from '../window/call';

export const BUILDS_HANDLERS: Handlers<keyof typeof BUILDS_CALLS> = {};
