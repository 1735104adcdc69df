import type { OPEN_WITH_CALLS } from '../../app/contract/open-with';
import type { Handlers } from '../window/call';

export const OPEN_WITH_HANDLERS: Handlers<keyof typeof OPEN_WITH_CALLS> = {};
