import type { SEARCH_CALLS } from '../../app/contract/search';
import type { Handlers } from '../window/call';

export const SEARCH_HANDLERS: Handlers<keyof typeof SEARCH_CALLS> = {};
