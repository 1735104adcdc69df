import type { COMPARE_CALLS } from '../../app/contract/compare';
import type { Handlers } from '../window/call';

export const COMPARE_HANDLERS: Handlers<keyof typeof COMPARE_CALLS> = {};
